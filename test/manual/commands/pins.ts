import {
  Body,
  Controller,
  Delete,
  Get,
  Module,
  Param,
  ParseIntPipe,
  Post,
  RequestMethod,
  UnauthorizedException,
  type MiddlewareConsumer,
  type NestModule,
} from '@nestjs/common';
import { IsInt, IsString } from 'class-validator';
import type { NextFunction, Request, Response } from 'express';
import { Hal, Related } from 'nestjs-halyard';

class Board {
  @IsInt() id!: number;
}

class Pin {
  @IsInt() id!: number;
  @IsString() text!: string;
  @IsInt() @Related('board', () => Board) boardId!: number;
}

class NewPin {
  @IsString() text!: string;
}

@Hal(Board)
@Controller('boards')
class BoardsController {
  @Get(':id')
  findOne(@Param('id', ParseIntPipe) id: number): Board | null {
    return id === 1 ? { id } : null;
  }
}

@Hal(Pin)
@Controller('pins')
export class PinsController {
  pins: Pin[] = [{ id: 1, text: 'Tide at six', boardId: 1 }];

  @Get()
  findAll(): Pin[] {
    return this.pins;
  }

  @Get(':id')
  findOne(@Param('id', ParseIntPipe) id: number): Pin | undefined {
    return this.pins.find((pin) => pin.id === id);
  }

  @Post()
  create(@Body() { text }: NewPin): Pin {
    const pin = { id: (this.pins.at(-1)?.id ?? 0) + 1, text, boardId: 1 };
    this.pins.push(pin);
    return pin;
  }

  @Delete(':id')
  remove(@Param('id', ParseIntPipe) id: number): void {
    this.pins = this.pins.filter((pin) => pin.id !== id);
  }
}

function requireLogin(request: Request, _response: Response, next: NextFunction): void {
  next(request.headers.authorization ? undefined : new UnauthorizedException('Log in first.'));
}

@Module({ controllers: [PinsController, BoardsController] })
export class PinsModule implements NestModule {
  configure(consumer: MiddlewareConsumer): void {
    consumer.apply(requireLogin).forRoutes({ path: 'pins/:id', method: RequestMethod.DELETE });
  }
}
