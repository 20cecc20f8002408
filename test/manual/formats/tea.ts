import { Body, Controller, Post, UsePipes, ValidationPipe } from '@nestjs/common';
import { Transform, Type } from 'class-transformer';
import { IsBoolean, IsInt } from 'class-validator';
import { Hal, Returns } from 'nestjs-halyard';

// #region pour
class Pour {
  @Type(() => Number) @IsInt() cups!: number;

  @Transform(({ value }) => (value === 'true' ? true : value === 'false' ? false : value))
  @IsBoolean()
  milk!: boolean;
}
// #endregion

@Hal()
@Controller('tea')
@UsePipes(new ValidationPipe({ transform: true }))
export class TeaController {
  @Post()
  @Returns('raw')
  pour(@Body() pour: Pour): Pour {
    return pour;
  }
}
