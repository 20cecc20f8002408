import { Body, Controller, Get, Param, Patch, Post, SerializeOptions, UseGuards } from '@nestjs/common';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import { IsInt, IsOptional, IsString, ValidateNested } from 'class-validator';
import fc from 'fast-check';
import { Action, Current, Embedded, Hal, LastModified, Related, Returns, Self } from 'nestjs-halyard';
import { start, surroundings, type Api } from '../support/start.js';

class Address {
  @IsString() city!: string;
  @Exclude() doorCode!: unknown;
  @Expose({ groups: ['payroll'] }) street!: unknown;
}

class Employee {
  @IsInt() id!: number;
  @IsString() name!: string;
  @Exclude() password!: unknown;
  @Expose({ groups: ['payroll'] }) wage!: unknown;
  @Expose({ groups: ['audit'] }) rating!: unknown;
  @Transform(() => '****') card!: unknown;
  @Type(() => Address) address!: Address;
  @Type(() => Address) formerAddresses!: Address[];
  @Expose() extras!: unknown;
  @Expose({ groups: ['payroll'] }) @Related('mentor', () => Employee) mentorId!: unknown;
  @LastModified() updatedAt!: Date;
  @Embedded(() => [Employee]) reports!: Employee[];
}

/** A subclass may hide more than the declared class does. */
class Contractor extends Employee {
  @Exclude() declare updatedAt: Date;
}

class AddressEdit {
  @IsOptional() city?: string;
  @IsOptional() doorCode?: string;
  @IsOptional() street?: string;
}

/** It declares the secrets too, so cutting a payload down to it is not enough. */
class Edit {
  @IsOptional() name?: string;
  @IsOptional() password?: string;
  @IsOptional() wage?: string;
  @IsOptional() card?: string;
  @IsOptional() column?: string;
  @IsOptional() extras?: object;
  @IsOptional() reports?: object[];
  @IsOptional() @ValidateNested() @Type(() => AddressEdit) address?: AddressEdit;
  @IsOptional() @ValidateNested({ each: true }) @Type(() => AddressEdit) formerAddresses?: AddressEdit[];
}

const PAYLOADS = [
  (resource: Employee) => resource,
  (resource: Employee) => ({ ...resource }),
  ({ address, formerAddresses, card }: Employee) => ({
    card,
    address: { ...address },
    formerAddresses: formerAddresses.toReversed(),
  }),
];

let row: any;
let payloadOf = PAYLOADS[0];
const payroll = { canActivate: (context: any) => context.switchToHttp().getRequest().headers['x-role'] === 'payroll' };
const suggesting = { payload: ({ resource }: any) => payloadOf(resource) };

/** Self shows no more than any other route. */
@Hal(Employee, { canonical: true })
@Controller('employees')
class Employees {
  @Get() findAll() {
    return [row];
  }
  @Get(':id') @Self({ allow: ({ resource }) => resource.name !== 'unlisted' }) findOne(@Param('id') id: string) {
    return id === '1' ? row : row.reports.find((report: Employee) => report.id === Number(id));
  }
  @Patch(':id') @Action(suggesting) update(@Current() employee: Employee, @Body() _edit: Edit) {
    return employee;
  }
  @Get(':id/audit') @UseGuards(payroll) @Returns(Employee) @SerializeOptions({ groups: ['audit'] }) audit() {
    return row;
  }
}

/** Self shows more than the routes that everybody may ask. */
@Hal(Employee)
@Controller('staff')
class Staff {
  @Get() findAll() {
    return [row];
  }
  @Get(':id') @UseGuards(payroll) @SerializeOptions({ groups: ['payroll'] }) findOne() {
    return row;
  }
  @Get(':id/badge') @Returns(Employee) badge() {
    return row;
  }
  @Post(':id/greet') @Action(suggesting) greet(@Body() _edit: Edit) {
    return row;
  }
}

const ACCEPTS = ['hal+json', 'json', 'prs.hal-forms+json', 'ld+json', 'vnd.api+json'].map(
  (type) => `application/${type}`,
);
const REQUESTS: [string, string, object?][] = [
  ['GET', '/employees'],
  ['GET', '/employees/1'],
  ['GET', '/employees/3'],
  ['HEAD', '/employees/1'],
  ['OPTIONS', '/employees/1'],
  ['PATCH', '/employees/1', { name: 'x' }],
  ['PATCH', '/employees/1', { id: 2 }],
  ['GET', '/staff'],
  ['GET', '/staff/1/badge'],
  ['OPTIONS', '/staff/1/greet'],
  ['POST', '/staff/1/greet', {}],
];

const KINDS = {
  text: (n: number) => `secret-${n}`,
  number: (n: number) => 7000 + n,
  date: (n: number) => new Date(n * 1e9),
  record: (n: number) => ({ [`key${n}`]: [n + 7000] }),
  list: (n: number) => Array.from({ length: n }, () => `secret-${n}`),
  promise: (n: number) => Promise.resolve(`secret-${n}`),
};

const drawing = fc.record({
  name: fc.string({ maxLength: 5 }),
  kind: fc.constantFrom(...(Object.keys(KINDS) as (keyof typeof KINDS)[])),
  type: fc.constantFrom<any>(Object, Employee, Contractor, class Entity {}),
  payload: fc.nat(PAYLOADS.length - 1),
  accept: fc.constantFrom(...ACCEPTS),
});
type Drawn = typeof drawing extends fc.Arbitrary<infer T> ? T : never;

function planted({ name, kind, type }: Drawn, n: number) {
  const secret = () => KINDS[kind](n);
  const address = (made: object = {}) =>
    Object.assign(made, { city: 'Oslo', doorCode: secret(), street: secret(), column: secret() });
  const employee = (id: number, more: object) =>
    Object.assign(new type(), {
      id,
      name,
      password: secret(),
      wage: secret(),
      rating: secret(),
      card: secret(),
      column: secret(),
      mentorId: n,
      address: address(),
      formerAddresses: [address(new Address()), address()],
      extras: { home: address(new Address()) },
      updatedAt: new Date(type === Contractor ? n * 1e9 : 1e9),
      reports: [],
      ...more,
    });
  const refused = employee(3, { name: 'unlisted', address: { city: `secret-${n}` } });
  return employee(1, { reports: [employee(2, {}), refused] });
}

async function answersOf(api: Api, accept: string) {
  const answers = [];
  for (const [method, url, body] of REQUESTS) {
    const { status, text, headers } = await api.call(method, url, body, { accept });
    answers.push({ request: `${method} ${url}`, status, text, headers: { ...headers, date: '' } });
  }
  return answers;
}

describe.each(surroundings)('secrets on %s', (platform) => {
  let api: Api;
  beforeAll(async () => {
    api = await start(platform, {
      controllers: [Employees, Staff],
      hal: { formats: ['hal-forms', 'json-ld', 'json-api'], checkResponses: false },
    });
  });
  const plant = (fields: object = {}) => {
    row = Object.assign(planted({ name: 'Ann', kind: 'text', type: Employee } as Drawn, 1), fields);
    payloadOf = PAYLOADS[0];
  };

  it('change no byte of any response', async () => {
    const property = fc.asyncProperty(drawing, async (drawn) => {
      payloadOf = PAYLOADS[drawn.payload];
      row = planted(drawn, 1);
      const first = await answersOf(api, drawn.accept);
      row = planted(drawn, 2);
      expect(await answersOf(api, drawn.accept)).toEqual(first);
      expect(first.map(({ status }) => status)).toEqual([
        200,
        200,
        403,
        200,
        200,
        200,
        expect.any(Number),
        200,
        200,
        403,
        200,
      ]);
    });
    await fc.assert(property, {
      seed: 5 + surroundings.indexOf(platform),
      numRuns: 15 * Number(process.env.PROPERTY_SCALE ?? 1),
    });
  }, 600_000);

  it('leave a payload with what the body declares and the document shows, and are named in the log once', async () => {
    plant({ reports: [] });
    for (let turn = 0; turn < 2; turn++) {
      expect((await api.get('/employees/1')).json._links.update.payload).toEqual({
        name: 'Ann',
        address: { city: 'Oslo' },
        formerAddresses: [{ city: 'Oslo' }, { city: 'Oslo' }],
        extras: { home: { city: 'Oslo' } },
        reports: [],
      });
    }
    expect(
      api.logs.warn.filter((line) => /^Employees\.update: its payload goes out without "password"/.test(line)),
    ).toHaveLength(1);
  });

  it.each([
    ['/staff/1/badge', '/staff/1/greet', 'POST'],
    ['/staff/1', '/staff/1/greet', 'POST'],
    ['/employees/1/audit', '/employees/1', 'PATCH'],
  ])('leave the tag of %s good for a write, until what it shows has changed', async (view, url, method) => {
    const clerk = { 'x-role': 'payroll' };
    plant();
    const { etag } = (await api.get(view, clerk)).headers;
    const write = async () => (await api.call(method, url, {}, { ...clerk, 'if-match': etag })).status;
    expect(await write()).toBe(200);
    plant({ rating: 'a guess that self does not show' });
    expect(await write()).toBe(200);
    plant({ name: 'Bea' });
    expect(await write()).toBe(412);
  });
});
