import { Body, Controller, Get, Param, Patch, Post } from '@nestjs/common';
import { IsInt, IsOptional, IsString } from 'class-validator';
import { Embedded, Hal, Related, Self } from 'nestjs-halyard';
import { platforms, start, type Api } from '../support/start.js';

const TYPE = 'application/vnd.api+json';

class Seat {
  @IsString() row!: string;
  @IsInt() place!: number;
}
class Ticket {
  @IsInt() id!: number;
  @IsString() row!: string;
  @IsInt() @Related('seat', () => Seat) place!: number;
  @Embedded(() => [Seat]) spares!: Seat[];
}
class Move {
  @IsOptional() @IsString() row?: string;
  @IsOptional() @IsInt() place?: number;
}
class Shift {
  @IsInt() place!: number;
}
class Stub {
  @IsInt() id!: number;
  @IsInt() ticketId!: number;
}

const seats = ['A', 'B/2'].map((row) => ({ row, place: 1 }));
const ticket = { id: 7, row: 'A', place: 1, spares: seats };
let received: unknown;

@Hal(Seat)
@Controller('seats')
class Seats {
  @Get() findAll() {
    return seats;
  }
  @Get(':row/:place') @Self() findOne(@Param('row') row: string) {
    return seats.find((seat) => seat.row === row);
  }
  @Post() create(@Body() body: Seat) {
    return (received = body);
  }
  @Patch(':row/:place') update(@Body() body: Move) {
    return (received = body);
  }
}

@Hal(Ticket)
@Controller('tickets')
class Tickets {
  @Get(':id') findOne() {
    return ticket;
  }
  @Patch(':id') update(@Body() body: Move) {
    return ((received = body), ticket);
  }
  @Post(':id/shift') shift(@Body() body: Shift) {
    return ((received = body), ticket);
  }
}

@Hal(Stub)
@Controller('tickets/:ticketId/stubs')
class Stubs {
  @Get() findAll() {
    return [7, 8].map((ticketId) => ({ id: 3, ticketId }));
  }
  @Get(':id') findOne() {
    return { id: 3, ticketId: 7 };
  }
}

describe.each(platforms)('composite keys in JSON:API on %s', (platform) => {
  let api: Api;
  beforeAll(async () => {
    api = await start(platform, { controllers: [Seats, Tickets, Stubs], hal: { formats: ['json-api'] } });
  });
  const get = (url: string) => api.get(url, { accept: TYPE });
  async function send(method: string, url: string, data: object) {
    received = undefined;
    const { status } = await api.call(method, url, { data }, { accept: TYPE, 'content-type': TYPE });
    return status < 300 ? { ...(received as object) } : status;
  }
  const seatedAt = (id: string) => ({
    type: 'ticket',
    id: '7',
    relationships: { seat: { data: { type: 'seat', id } } },
  });
  const idsIn = (resources: any[]) => resources.map(({ id }) => id);

  it('gives one id for each, in data, in included and in linkage', async () => {
    expect((await get('/seats')).json.data).toMatchObject([
      { id: 'A/1', attributes: seats[0] },
      { id: 'B%2F2/1', attributes: seats[1] },
    ]);
    const { data, included } = (await get('/tickets/7')).json;
    expect(data.relationships.seat.data.id).toBe('A/1');
    expect([idsIn(included), idsIn(data.relationships.spares.data)]).toEqual(Array(2).fill(['A/1', 'B%2F2/1']));
  });

  it('keeps the id of what merely lies below a parent, and does not send two of one id', async () => {
    expect((await get('/tickets/7/stubs/3')).json.data.id).toBe('3');
    expect((await get('/tickets/7/stubs')).status).toBe(500);
    expect(api.logs.error.join()).toMatch('/tickets/7/stubs/3 and /tickets/8/stubs/3 would have one id');
  });

  it("reads a body's id", async () => {
    const seat = (id: string, attributes = {}) => ({ type: 'seat', id, attributes });
    expect(await send('POST', '/seats', seat('C%2F3/4'))).toEqual({ row: 'C/3', place: 4 });
    expect(await send('POST', '/seats', seat('C/4', { row: 'D' }))).toBe(409);
    expect(await send('PATCH', '/seats/A/1', seat('A/1', { place: 2 }))).toEqual({ row: 'A', place: 2 });
    expect(await send('PATCH', '/seats/A/1', seat('B%2F2/1'))).toBe(409);
  });

  it('reads a relationship whole, or not at all', async () => {
    expect(await send('PATCH', '/tickets/7', seatedAt('B%2F2/5'))).toEqual({ row: 'B/2', place: 5 });
    expect(await send('PATCH', '/tickets/7', { ...seatedAt('B/5'), attributes: { row: 'A' } })).toBe(409);
    expect(await send('POST', '/tickets/7/shift', seatedAt('A/5'))).toEqual({ place: 5 });
    expect(await send('POST', '/tickets/7/shift', seatedAt('B/5'))).toBe(403);
    expect(await send('PATCH', '/tickets/7', (await get('/tickets/7')).json.data)).toEqual({ row: 'A', place: 1 });
  });
});
