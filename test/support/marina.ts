// A Halyard application that comes in several releases, for the commands to work on.
import { Body, Controller, Delete, Get, Injectable, Param, ParseIntPipe, Patch, Post, Query } from '@nestjs/common';
import { Type } from 'class-transformer';
import { IsDate, IsIn, IsInt, IsOptional, IsString, Max, MaxLength, ValidateNested } from 'class-validator';
import { Action, Current, Embedded, Hal, Page, PageQuery, Related, SchemaName } from 'nestjs-halyard';

export const KEY = { 'x-api-key': 'harbourmaster' };

@Injectable()
export class KeyGuard {
  canActivate(context) {
    return context.switchToHttp().getRequest().headers['x-api-key'] === KEY['x-api-key'];
  }
}

export function marina({
  longestName = 80,
  path = 'boats',
  schemaName = 'boat',
  sailRel = 'sail',
  ownerId = 1,
  onName = [] as PropertyDecorator[],
} = {}) {
  class Owner {
    @IsInt() id: number;
    @IsString() name: string;
  }

  @SchemaName(schemaName)
  class Boat {
    @IsInt() id: number;
    @IsString() name: string;
    @IsIn(['moored', 'away']) status: string;
    @IsDate() built: Date;
    @IsInt() @Related('owner', () => Owner) ownerId: number;
    @IsOptional() @Embedded(() => Owner) skipper?: Owner;
  }

  class NewBoat {
    @IsString() @MaxLength(longestName) name: string;
    @IsInt() @Related('owner', () => Owner) ownerId: number;
  }

  for (const decorate of onName) decorate(NewBoat.prototype, 'name');

  class BoatChanges {
    @IsOptional() @IsString() name?: string;
  }

  class Leg {
    @IsString() port: string;
  }

  class Voyage {
    @IsInt() @Max(30) days: number;
    @ValidateNested({ each: true }) @Type(() => Leg) legs: Leg[];
  }

  const owner = { id: 1, name: 'Ada' };
  const boats = Array.from({ length: 25 }, (_, index) => ({
    id: index + 1,
    name: `Tern ${index + 1}`,
    status: index % 2 ? 'away' : 'moored',
    built: new Date(0),
    ownerId,
    skipper: index % 2 ? owner : undefined,
  }));

  @Hal(Owner)
  @Controller('owners')
  class Owners {
    @Get() findAll() {
      return [owner];
    }

    @Get(':id') findOne(@Param('id', ParseIntPipe) id: number) {
      return id === owner.id ? owner : null;
    }
  }

  const untouchable = () => {
    throw new Error('The commands must never write.');
  };

  @Hal(Boat)
  @Controller(path)
  class Boats {
    @Get() findAll(@Query() { page, size }: PageQuery) {
      return new Page(boats.slice((page - 1) * size, page * size), { page, size, total: boats.length });
    }

    @Get(':id') findOne(@Param('id', ParseIntPipe) id: number) {
      return boats[id - 1];
    }

    @Post() create(@Body() _boat: NewBoat) {
      untouchable();
    }

    @Patch(':id') update(@Body() _changes: BoatChanges) {
      untouchable();
    }

    @Delete(':id') remove() {
      untouchable();
    }

    @Post(':id/sail')
    @Action<Boat>({
      rel: sailRel,
      when: ({ resource }) => resource.status === 'moored',
      narrow: ({ resource }) => ({ properties: { days: { maximum: resource.id } } }),
    })
    sail(@Current() _boat: Boat, @Body() _voyage: Voyage) {
      untouchable();
    }
  }

  return { controllers: [Owners, Boats] };
}
