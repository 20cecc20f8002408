import {
  Body,
  Controller,
  Get,
  Inject,
  Injectable,
  Param,
  ParseIntPipe,
  Patch,
  Post,
  UseGuards,
  ValidationPipe,
  type CanActivate,
  type ExecutionContext,
  type PipeTransform,
} from '@nestjs/common';
import { REQUEST } from '@nestjs/core';
import { PartialType } from '@nestjs/mapped-types';
import { IsBoolean, IsInt, IsOptional, IsString, Min } from 'class-validator';
import { Action, Current, Hal } from 'nestjs-halyard';

// #region new-lamp
class NewLamp {
  @IsString() name!: string;
  @IsOptional() @IsString() note?: string | null;
  @IsInt() @Min(0) stock: number = 0;
}
// #endregion

// #region change
class LampChange extends PartialType(NewLamp) {
  @IsBoolean() notify: boolean = true;
}
// #endregion

class LampEdit extends PartialType(NewLamp) {}

class Lamp extends NewLamp {
  @IsInt() id!: number;
  @IsOptional() @IsInt() updatedBy?: number;
}

class Delivery {
  @IsString() batch!: string;
  @IsInt() @Min(1) quantity!: number;
}

@Injectable()
export class Lamps {
  private readonly rows: Lamp[] = [];

  find(id: number): Lamp | undefined {
    return this.rows[id - 1];
  }

  save(lamp: NewLamp & { id?: number }): Lamp {
    const id = lamp.id ?? this.rows.length + 1;
    return (this.rows[id - 1] = { ...lamp, id });
  }

  receive(lamp: Lamp, { batch, quantity }: Delivery): Lamp {
    return this.save({ ...lamp, note: `Batch ${batch}`, stock: lamp.stock + quantity });
  }
}

@Injectable()
export class Mailer {
  readonly announced: number[] = [];

  announce({ id }: Lamp): void {
    this.announced.push(id);
  }
}

// #region pipe
@Injectable()
class StampEditor implements PipeTransform {
  constructor(@Inject(REQUEST) private readonly request: { user: { id: number } }) {}

  transform(change: object): object {
    return Object.assign(change, { updatedBy: this.request.user.id });
  }
}
// #endregion

// #region guard
@Injectable()
class LargeDeliveryGuard implements CanActivate {
  canActivate(context: ExecutionContext): boolean {
    const { body, user } = context.switchToHttp().getRequest();
    return !(body?.quantity > 100) || user.isAdmin === true;
  }
}
// #endregion

@Hal(Lamp)
@Controller('lamps')
@UseGuards(LargeDeliveryGuard)
export class LampsController {
  constructor(
    private readonly lamps: Lamps,
    private readonly mailer: Mailer,
  ) {}

  @Get(':id') findOne(@Param('id', ParseIntPipe) id: number): Lamp | undefined {
    return this.lamps.find(id);
  }

  // #region create
  @Post()
  create(@Body() lamp: NewLamp): Lamp {
    return this.lamps.save(lamp);
  }
  // #endregion

  // #region update
  @Patch(':id')
  update(@Current() lamp: Lamp, @Body() { notify, ...change }: LampChange): Lamp {
    if (notify) this.mailer.announce(lamp);
    return this.lamps.save(Object.assign(lamp, change));
  }
  // #endregion

  // #region form
  @Post(':id/deliveries')
  @Action({ contentType: ['application/x-www-form-urlencoded', 'application/xml'] })
  receive(@Current() lamp: Lamp, @Body() delivery: Delivery): Lamp {
    return this.lamps.receive(lamp, delivery);
  }
  // #endregion
}

@Hal(Lamp)
@Controller('stamped-lamps')
export class StampedLampsController {
  constructor(private readonly lamps: Lamps) {}

  @Get(':id') findOne(@Param('id', ParseIntPipe) id: number): Lamp | undefined {
    return this.lamps.find(id);
  }

  // #region stamped
  @Patch(':id')
  update(@Current() lamp: Lamp, @Body(new ValidationPipe({ whitelist: true }), StampEditor) change: LampEdit): Lamp {
    return this.lamps.save(Object.assign(lamp, change));
  }
  // #endregion
}
