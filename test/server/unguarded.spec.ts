import {
  Controller,
  Delete,
  Get,
  Post,
  SetMetadata,
  UseInterceptors,
  type CallHandler,
  type ExecutionContext,
} from '@nestjs/common';
import { IsBoolean, IsInt, IsString } from 'class-validator';
import { Hal, Self } from 'nestjs-halyard';
import { map } from 'rxjs';
import { platforms, start } from '../support/start.js';

class Coupon {
  @IsString() code!: string;
  @IsBoolean() secret!: boolean;
}
const secretCoupon = { code: 'A', secret: true };
const onlyOpen = Self<Coupon>({ allow: ({ resource }) => !resource.secret });
const envelope = (data: unknown) => ({ code: 0, data });
const interceptor = (change: (result: unknown) => unknown) =>
  UseInterceptors({ intercept: (_context: ExecutionContext, next: CallHandler) => next.handle().pipe(map(change)) });

describe.each(platforms)('an envelope with a member named like the key, on %s', (platform) => {
  it.each([
    ['the handler', envelope, () => undefined],
    ['the handler, inside an interceptor', envelope, interceptor((result) => result)],
    ['an interceptor', (coupon: unknown) => coupon, interceptor(envelope)],
  ])('is never what allow is asked about, when %s makes it', async (_maker, result, decorator) => {
    let found: Coupon | null = secretCoupon;
    @Hal(Coupon, { unwrap: ({ data }) => data })
    @decorator
    @Controller('coupons')
    class CouponsController {
      @Get(':code') @onlyOpen findOne() {
        return result(found);
      }
      @Post(':code/redeem') redeem() {}
    }
    const api = await start(platform, { controllers: [CouponsController] });
    const statuses = async () => [
      (await api.get('/coupons/A')).status,
      (await api.call('POST', '/coupons/A/redeem')).status,
    ];

    expect(await statuses()).toEqual([403, 403]);
    found = { code: 'A', secret: false };
    expect(await statuses()).toEqual([200, 204]);
    found = null;
    expect(await statuses()).toEqual([404, 404]);
  });
});

describe('start-up', () => {
  class RolesGuard {
    canActivate() {
      return true;
    }
  }
  @Hal(Coupon)
  @Controller('coupons')
  class CouponsController {
    @Get(':code') @onlyOpen @SetMetadata('roles', ['member']) findOne() {}
    @Post(':code/redeem') @SetMetadata('roles', ['member']) redeem() {}
    @Delete(':code') @SetMetadata('roles', ['staff']) remove() {}
  }

  it('warns of an action that a global guard may refuse by its metadata, until that guard is listed', async () => {
    const warningsWith = async (linkGuards: any[]) =>
      (
        await start('express', {
          controllers: [CouponsController],
          hal: { linkGuards },
          prepare: (app) => app.useGlobalGuards(new RolesGuard()),
        })
      ).logs.warn;
    expect(await warningsWith([])).toEqual([
      expect.stringMatching(/^CouponsController\.remove .* metadata \(roles\)\. If RolesGuard/),
    ]);
    expect(await warningsWith([RolesGuard])).toEqual([]);
  });

  it("warns of a controller below an item, which that item's allow does not guard", async () => {
    class Use {
      @IsInt() id!: number;
    }
    @Hal(Use)
    @Controller('coupons/:code/uses')
    class UsesController {
      @Get() findAll() {}
    }
    const { logs } = await start('express', { controllers: [CouponsController, UsesController] });
    expect(logs.warn).toEqual([
      expect.stringMatching(/^UsesController: .* allow of CouponsController\.findOne does not guard them/),
    ]);
  });

  it('warns when no controller has @Hal', async () => {
    expect((await start('express', {})).logs.warn).toEqual([expect.stringContaining('no controller has @Hal')]);
  });

  it('reports a missing key once, and not again for each route', async () => {
    class Nameless {
      @IsString() name!: string;
    }
    @Hal(Nameless)
    @Controller('nameless')
    class NamelessController {
      @Get() findAll() {}
      @Get(':id') findOne() {}
      @Post() create() {}
    }
    await expect(start('express', { controllers: [NamelessController] })).rejects.toThrow(
      /^Halyard found 1 problem:\n.*declares no id/,
    );
  });
});
