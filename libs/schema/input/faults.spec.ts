import { ValidationPipe } from '@nestjs/common';
import { Expose, Transform, Type } from 'class-transformer';
import * as v from 'class-validator';
import { asParsed, STRICT, verdictOn } from '../../../test/support/pipe-oracle.js';
import type { Class } from '../class.js';
import { asConverted, faultsBehind, faultsOf, type Fault, type ValidationOptions } from './index.js';

class Payment {}
class Card extends Payment {
  @Expose({ name: 'card_number' }) @v.IsString() reference!: string;
  @v.IsOptional() @v.IsNumber({ maxDecimalPlaces: 2 }) fee?: number;
}
class Transfer extends Payment {
  @Expose({ name: 'transfer_id' }) @v.IsInt() reference!: number;
}
const subTypes = [
  { name: 'card', value: Card },
  { name: 'transfer', value: Transfer },
];

class Dated {
  get year(): number {
    return 2031;
  }
}
class Invoice extends Dated {
  @v.IsOptional()
  @Expose({ name: 'paid_by' })
  @v.ValidateNested({ each: true })
  @Type(() => Payment, { discriminator: { property: 'kind', subTypes } })
  payments?: Payment[];
  @v.IsOptional() @v.ValidateNested() @Type(() => Transfer) refunds?: Map<string, Transfer>;
  @v.IsOptional() @v.IsEmail({}, { each: true }) copies?: string[];
  @v.IsInt() @Type(() => Number) days: number = 30;
  @v.IsOptional() @Type(() => Date) due?: Date;
  @v.IsOptional() @Transform(({ value }) => value.trim()) note?: string;
  @v.Allow() extra?: unknown;
}

const brief = (faults: Fault[]) => faults.map(({ path, rule }) => `/${path.join('/')} ${rule}`);

describe('the faults of a refused body', () => {
  async function faultsIn(body: unknown, dto: Class = Invoice) {
    const pipe = new ValidationPipe({ ...STRICT, exceptionFactory: (errors) => errors });
    return faultsOf(
      await pipe.transform(asParsed(body), { type: 'body', metatype: dto as never }).catch((errors) => errors),
      dto,
      STRICT,
    );
  }

  it('point at wire names, through discriminators and Maps', async () => {
    const faults = await faultsIn({
      paid_by: [{ kind: 'transfer', transfer_id: 'x' }, { kind: 'card', card_number: 1 }, 5],
      refunds: { reference: { transfer_id: 'x', other: 1 } },
    });
    expect(brief(faults)).toEqual([
      '/paid_by/0/transfer_id isInt',
      '/paid_by/1/card_number isString',
      '/paid_by/2 nestedValidation',
      '/refunds/reference/other whitelistValidation',
      '/refunds/reference/transfer_id isInt',
    ]);
    expect(faults[0].detail).toBe('transfer_id must be an integer number');
  });

  it('point at the whole for a body that is no object', async () => {
    class Note {
      @v.IsOptional() text?: string;
    }
    expect(brief(await faultsIn([], Note))).toEqual(['/ isObject']);
  });

  it('come from a tree of any depth', () => {
    let error: v.ValidationError = { property: 'leaf', constraints: { isInt: 'no' } };
    for (let depth = 0; depth < 100_000; depth++) error = { property: 'next', children: [error] };
    expect(faultsOf([error], Invoice)[0].path).toHaveLength(100_001);
  });
});

describe('the faults behind an error', () => {
  async function behind(dto: Class, body: unknown, validation: ValidationOptions = STRICT) {
    const { thrown, value } = await verdictOn(dto, body, [validation]);
    expect(thrown).toBeDefined();
    return brief(faultsBehind(thrown, dto, value, validation));
  }

  it.each([
    [{ paid_by: [{ kind: 'card', card_number: '1', fee: 1e-7 }] }, '/paid_by/0/fee isNumber'],
    [{ paid_by: [{ kind: 'card' }, null] }, '/paid_by/1 nestedValidation'],
    [{ copies: ['ann@example.com', '\ud800@example.com'] }, '/copies/1 isEmail'],
    [{ days: { valueOf: 1, toString: 1 } }, '/days type'],
    [{ due: { toString: 1 } }, '/due type'],
    [{ note: 5 }, '/note type'],
    [{ year: 1 }, '/year whitelistValidation'],
  ])('are found in %j', async (body, fault) => {
    expect(await behind(Invoice, body)).toEqual([fault]);
  });

  it('include an unknown discriminator that cannot be serialised again', async () => {
    expect(await behind(Invoice, { paid_by: [{ kind: 'cash' }] }, { whitelist: true })).toEqual([
      '/paid_by discriminator',
    ]);
  });

  it('include a body too deep for the stack', async () => {
    const body = JSON.parse(`{"extra":${'['.repeat(50_000)}${']'.repeat(50_000)}}`);
    const thrown = await new ValidationPipe(STRICT)
      .transform(body, { type: 'body', metatype: Invoice })
      .catch((error) => error);
    expect(brief(faultsBehind(thrown, Invoice, body, STRICT))).toEqual(['/ depth']);
  });

  it("are none where the application's own code or options fail", async () => {
    class Faulty {
      @v.IsOptional() @v.ValidateBy({ name: 'isEmail', validator: { validate: (value) => value.x.y } }) custom?: string;
      @v.IsOptional() @Transform(({ value }) => JSON.parse(value)) parsed?: string;
      @v.IsOptional() @v.IsAlpha('no-SUCH' as never) word?: string;
    }
    for (const body of [{ custom: 'a' }, { parsed: 'a' }, { word: 'a' }])
      expect(await behind(Faulty, body)).toEqual([]);
    const handlers = new TypeError("Cannot read properties of undefined (reading 'name')");
    expect(faultsBehind(handlers, Invoice, { paid_by: [{}], copies: ['\ud800'] }, { whitelist: true })).toEqual([]);
    expect(faultsBehind(new RangeError('Maximum call stack size exceeded'), Invoice, {})).toEqual([]);
  });
});

describe('a body as converted', () => {
  it('is plain JSON under wire names, with defaults, and leaves the body alone', () => {
    const body = {
      paid_by: [{ kind: 'card', card_number: '1' }],
      refunds: { a: { transfer_id: 2 } },
      due: '2031-07-09',
    };
    const sent = asParsed(body);
    expect(asConverted(Invoice, sent)).toStrictEqual({ ...body, days: 30, due: '2031-07-09T00:00:00.000Z' });
    expect(sent).toEqual(body);
  });

  it('has numbers that a bound can be checked on', () => {
    expect(asConverted(Invoice, { days: '999' })).toEqual({ days: 999 });
    expect(asConverted(Invoice, { days: 'many' })).toEqual({ days: 'NaN' });
  });
});
