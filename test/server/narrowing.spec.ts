import {
  Body,
  Controller,
  DefaultValuePipe,
  Get,
  ParseArrayPipe,
  ParseIntPipe,
  Post,
  ValidationPipe,
  type PipeTransform,
} from '@nestjs/common';
import { Expose, Type } from 'class-transformer';
import { Allow, IsInt, IsOptional, Min, ValidateNested } from 'class-validator';
import { Action, Hal, Returns, type ActionOptions, type HalModuleOptions, type JsonSchema } from 'nestjs-halyard';
import { z } from 'zod';
import { FORM, refusal } from '../support/callers.js';
import { accepts } from '../support/schemas.js';
import { surroundings, start, type Platform } from '../support/start.js';

class Account {
  @IsInt() id!: number;
}
class Payment {
  @Type(() => Number) @IsInt() @Min(1) amount!: number;
}
class Renamed {
  @Expose({ name: 'amount_cents' }) @Type(() => Number) @IsInt() amount!: number;
}
class Defaulted {
  @IsInt() amount: number = 100;
}
class Batch {
  @ValidateNested({ each: true }) @Type(() => Renamed) lines!: Renamed[];
}
class Loose {
  @Allow() amount: unknown;
  @Allow() @IsOptional() extras: unknown;
}

const MOST = { maximum: 10 };
const atMost = (name = 'amount'): JsonSchema => ({ properties: { [name]: MOST } });

interface Story {
  narrow: JsonSchema;
  type?: object;
  argument?: ParameterDecorator;
  action?: ActionOptions;
  pipes?: PipeTransform[];
  hal?: HalModuleOptions;
}

async function bank(platform: Platform, { narrow, type = Object, argument = Body(), action, pipes = [], hal }: Story) {
  @Hal(Account)
  @Controller('accounts')
  class Accounts {
    @Get(':id') one() {
      return { id: 1 };
    }
    @Post(':id/pay') @Returns('raw') @Action({ ...action, narrow: () => narrow }) pay(@argument body: unknown) {
      return { body };
    }
  }
  Reflect.defineMetadata('design:paramtypes', [type], Accounts.prototype, 'pay');
  const api = await start(platform, { controllers: [Accounts], hal, prepare: (app) => app.useGlobalPipes(...pipes) });
  const pay = async (body: unknown, headers = {}) => refusal(await api.call('POST', '/accounts/1/pay', body, headers));
  return { ...api, pay, published: async () => (await api.get('/accounts/1')).json._links.pay.body };
}

const renamedByZod = z.object({ cents: z.number() }).transform(({ cents }) => ({ amount: cents }));

/** A story, a body that passes, and bodies that try to slip past with where each is caught. */
const STORIES: Record<string, [Story, unknown, ...[unknown, string][]]> = {
  'text and lists for a number': [
    { type: Payment, narrow: atMost() },
    { amount: 10 },
    [{ amount: '999' }, '#/amount'],
    [{ amount: [999] }, '#/amount'],
    [[{ amount: 999 }], '#'],
  ],
  'a pipe that hands on the raw body': [
    { type: Payment, narrow: atMost(), pipes: [new ValidationPipe()] },
    { amount: 10 },
    [{ amount: '999' }, '#/amount'],
    [{ amount: '1e3' }, '#/amount'],
  ],
  'a rename': [
    { type: Renamed, narrow: atMost('amount_cents'), pipes: [new ValidationPipe({ transform: true })] },
    { amount_cents: 10 },
    [{ amount_cents: 11 }, '#/amount_cents'],
    [{ amount: 999 }, '#/amount_cents'],
  ],
  'a default': [{ type: Defaulted, narrow: atMost() }, { amount: 10 }, [{}, '#/amount'], [undefined, '#/amount']],
  nesting: [
    { type: Batch, narrow: { properties: { lines: { items: atMost('amount_cents') } } } },
    { lines: [{ amount_cents: 1 }] },
    [{ lines: [{ amount_cents: 1 }, { amount_cents: '11' }] }, '#/lines/1/amount_cents'],
    [{ lines: { amount_cents: 11 } }, '#/lines'],
    [{ lines: [[{ amount_cents: 11 }]] }, '#/lines/0'],
  ],
  'a keyed body': [
    { type: Payment, argument: Body('payment'), narrow: { properties: { payment: atMost() } } },
    { payment: { amount: 10 } },
    [{ payment: { amount: '11' } }, '#/payment/amount'],
  ],
  'a keyed number with a default': [
    { type: Number, argument: Body('amount', new DefaultValuePipe(100), ParseIntPipe), narrow: atMost() },
    { amount: 10 },
    [{ amount: '11' }, '#/amount'],
    [{}, '#/amount'],
  ],
  'an array body': [
    { type: Array, argument: Body(new ParseArrayPipe({ items: Payment })), narrow: { maxItems: 2, items: atMost() } },
    [{ amount: 10 }],
    [[{ amount: 1 }, { amount: '11' }], '#/1/amount'],
    [['{"amount":11}'], '#/0'],
    [Array(3).fill({ amount: 1 }), '#'],
  ],
  'rules under other keywords': [
    {
      type: Loose,
      narrow: { if: { required: ['amount'] }, then: atMost(), properties: { extras: { additionalProperties: MOST } } },
    },
    { amount: 10, extras: { tip: 1 } },
    [{ amount: '11' }, '#/amount'],
    [{ amount: 1, extras: { tip: '11' } }, '#/extras/tip'],
  ],
  "zod's coercion and default": [
    { argument: Body({ schema: z.object({ amount: z.coerce.number().default(100) }) }), narrow: atMost() },
    { amount: 10 },
    [{ amount: '11' }, '#/amount'],
    [{}, '#/amount'],
  ],
  "zod's renaming": [
    {
      argument: Body({ schema: z.object({ lines: z.array(renamedByZod) }) }),
      narrow: { properties: { lines: { items: atMost('cents') } } },
    },
    { lines: [{ cents: 10 }] },
    [{ lines: [{ cents: 11 }] }, '#/lines/0/cents'],
  ],
};

describe.each(surroundings)('narrowing on %s', (platform) => {
  it.each(Object.entries(STORIES))('cannot be slipped past with %s', async (_, [story, good, ...tricks]) => {
    const { pay, published } = await bank(platform, story);
    const schema = await published();

    expect([await pay(good), accepts(schema, good)]).toEqual(['201', true]);
    for (const [body, pointer] of tricks) {
      expect([body, await pay(body), accepts(schema, body ?? {})]).toEqual([body, `400 ${pointer}`, false]);
    }
  });

  it('holds for a form', async () => {
    const { pay } = await bank(platform, {
      type: Defaulted,
      narrow: atMost(),
      action: { contentType: FORM['content-type'] },
    });
    expect([await pay('amount=10', FORM), await pay('amount=11', FORM), await pay('amount=', FORM)]).toEqual([
      '201',
      '400 #/amount',
      '400 #/amount',
    ]);
  });

  it("holds for a released client, who still hears the pipe's own words first", async () => {
    const pipes = [new ValidationPipe()];
    const api = await bank(platform, { type: Payment, narrow: atMost(), pipes, hal: { plainJson: 'untouched' } });
    const messageFor = async (amount: unknown) => (await api.call('POST', '/accounts/1/pay', { amount })).json.message;

    expect(await messageFor('11')).toEqual(['amount must not be greater than 10']);
    expect(await messageFor('x')).toContain('amount must be an integer number');
  });

  it('only tightens', async () => {
    const { pay, published } = await bank(platform, {
      type: Payment,
      narrow: { properties: { amount: { minimum: -5 } } },
    });
    expect([await pay({ amount: 0 }), accepts(await published(), { amount: 0 })]).toEqual(['400 #/amount', false]);
  });

  it('is a logged 500 where it names a property that the body lacks', async () => {
    const { pay, logs } = await bank(platform, { type: Renamed, narrow: atMost('amount') });

    expect(await pay({ amount_cents: 999 })).toBe('500');
    expect(logs.error).toEqual([expect.stringMatching(/Accounts.pay.*"amount"/)]);
  });
});
