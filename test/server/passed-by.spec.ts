import { Controller, Delete, Get, Injectable, Post, SetMetadata, UseGuards, applyDecorators } from '@nestjs/common';
import { IsInt } from 'class-validator';
import { Action, Embedded, Hal, Self, type HalModuleOptions } from 'nestjs-halyard';
import { warningsOf } from '../support/findings.js';

@Injectable()
class Doorman {
  canActivate = () => true;
}

describe('start-up, where @Embedded passes by a guard of self', () => {
  class Guest {
    @IsInt() id!: number;
  }
  class Room {
    @IsInt() id!: number;
    @Embedded(() => Guest) guest!: Guest;
  }
  type Case = { onGuests?: any[]; onRooms?: any[]; global?: boolean; hal?: HalModuleOptions };

  function warnings({ onGuests = [], onRooms = [], global, hal }: Case) {
    @Hal(Guest)
    @Controller('guests')
    @applyDecorators(...onGuests)
    class Guests {
      @Get(':id') findOne() {}
    }
    @Hal(Room)
    @Controller('rooms')
    @applyDecorators(...onRooms)
    class Rooms {
      @Get() findAll() {}
      @Get(':id') findOne() {}
    }
    return warningsOf({
      controllers: [Guests, Rooms],
      hal,
      prepare: (app) => global && app.useGlobalGuards(new Doorman()),
    });
  }

  it.each<[string, Case]>([
    ['only self has', { onGuests: [UseGuards(Doorman)] }],
    ['is global, where self has a mark', { global: true, onGuests: [SetMetadata('roles', ['staff'])] }],
    ['is global, where the holder has a mark', { global: true, onRooms: [SetMetadata('public', true)] }],
  ])('warns once of one that %s', async (_name, given) => {
    expect(await warnings(given)).toEqual([
      expect.stringMatching(/^Room\.guest: Rooms\.findAll .* Doorman, .* Guests\.findOne.* linkGuards/),
    ]);
  });

  it.each<[string, Case]>([
    ['is listed', { onGuests: [UseGuards(Doorman)], hal: { linkGuards: [Doorman] } }],
    ['is not to run again', { onGuests: [UseGuards(Doorman)], hal: { skipOnLoad: [Doorman] } }],
    ['the caller has passed', { onGuests: [UseGuards(Doorman)], onRooms: [UseGuards(Doorman)] }],
    ['is global, where no mark differs', { global: true }],
  ])('is silent about one that %s', async (_name, given) => {
    expect(await warnings(given)).toEqual([]);
  });
});

it('names each route below a guarded item that no allow covers, at any depth', async () => {
  class Hotel {
    @IsInt() id!: number;
  }
  class Floor {
    @IsInt() id!: number;
  }
  class Lamp {
    @IsInt() id!: number;
  }
  const allow = () => true;
  @Hal(Hotel)
  @Controller('hotels')
  class Hotels {
    @Get(':id') @Self({ allow }) findOne() {}
  }
  @Hal(Floor)
  @Controller('hotels/:hotelId/floors')
  class Floors {
    @Get() @Action({ allow }) findAll() {}
    @Get(':id') findOne() {}
    @Post(':id/clean') @Action({ when: () => true }) clean() {}
    @Delete(':id') @Action({ allow }) remove() {}
  }
  @Hal(Lamp)
  @Controller('hotels/:hotelId/floors/:floorId/lamps')
  class Lamps {
    @Get() findAll() {}
    @Get(':id') @Self({ allow }) findOne() {}
    @Delete(':id') remove() {}
  }
  const warnings = await warningsOf({ controllers: [Hotels, Floors, Lamps] });
  expect(warnings.map((line) => line.match(/^\w+|\w+(?= \()|Hotels\.\w+/g))).toEqual([
    ['Floors', 'findOne', 'clean', 'Hotels.findOne'],
    ['Lamps', 'findAll', 'Hotels.findOne'],
  ]);
});
