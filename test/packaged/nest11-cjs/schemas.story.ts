// Nest 11 knows no Standard Schemas. ts-jest checks the types here too.
import { Body, Controller, Get, Post, Query, ValidationPipe } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import { Action, Hal, HalModule, Revision, SchemaType } from 'nestjs-halyard';
import { z } from 'zod';

class Berth extends SchemaType(z.object({ id: z.int(), freeAt: z.date(), revision: z.int() }), {
  revision: Revision(),
}) {}
class Booking extends SchemaType(z.object({ from: z.date(), nights: z.string().transform(Number) })) {}
class BerthQuery extends SchemaType(z.object({ ids: z.array(z.int()) })) {}

@Hal(Berth)
@Controller('berths')
class BerthsController {
  @Get() findAll(@Query() { ids }: BerthQuery): Berth[] {
    return ids.map((id) => ({ id, freeAt: new Date(0), revision: 1, owner: 'SECRET' }));
  }
  @Get(':id') findOne(): Berth {
    return { id: 1, freeAt: new Date(0), revision: 1 };
  }
  @Post(':id/book')
  @Action<Berth>({ when: ({ resource }) => resource.freeAt.getTime() < Date.now() })
  book(@Body() { from, nights }: Booking): Berth {
    return { id: 1, freeAt: new Date(from.getTime() + nights * 86_400_000), revision: 2 };
  }
}

// Some projects do this before each test, and the package must go on with the modules that it began with.
beforeEach(() => jest.resetModules());

it('parses and sends by zod schemas, beside a strict pipe', async () => {
  const imports = [HalModule.forRoot({ checkResponses: true })];
  const app = (
    await Test.createTestingModule({ imports, controllers: [BerthsController] }).compile()
  ).createNestApplication();
  await app.useGlobalPipes(new ValidationPipe({ whitelist: true, forbidNonWhitelisted: true })).listen(0, '127.0.0.1');
  try {
    const url = `${await app.getUrl()}/berths`;
    const list = await (await fetch(`${url}?ids=7`)).text();
    const body = JSON.stringify({ from: '2030-01-01T00:00:00Z', nights: '2' });
    const booked = await fetch(`${url}/1/book`, {
      method: 'POST',
      body,
      headers: { 'content-type': 'application/json' },
    });

    expect([list.includes('"id":7'), list.includes('SECRET')]).toEqual([true, false]);
    expect(await booked.json()).toMatchObject({ freeAt: '2030-01-03T00:00:00.000Z' });
  } finally {
    await app.close();
  }
});

it('types instances by the output, and decorators by its names', () => {
  const cash = z.object({ kind: z.literal('cash'), change: z.int() });
  class Payment extends SchemaType(z.discriminatedUnion('kind', [cash, z.object({ kind: z.literal('card') })])) {}
  const payments: Payment[] = [{ kind: 'card' }, { kind: 'cash', change: 1 }];
  // @ts-expect-error There is no such kind.
  payments.push({ kind: 'gift' });
  // @ts-expect-error The schema has no such property.
  SchemaType(cash, { chnage: Revision() });
  // @ts-expect-error What is parsed is a number.
  const nights: string = new Booking().nights;

  expect([nights, Payment.schema.parse(payments[1])]).toEqual([undefined, payments[1]]);
});
