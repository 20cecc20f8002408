import { Body, Controller, Get, Param, ParseIntPipe, Post, UploadedFile } from '@nestjs/common';
import { Type } from 'class-transformer';
import { IsInt, IsOptional, IsString, ValidateNested } from 'class-validator';
import { Action, Current, Hal, type ReceivedFile } from 'nestjs-halyard';

// #region classes
class Crop {
  @IsInt() left!: number;
  @IsInt() top!: number;
}

class CoverDetails {
  @IsString() caption!: string;
  @IsOptional() @ValidateNested() @Type(() => Crop) crop?: Crop;
}
// #endregion

class Album {
  @IsInt() id!: number;
}

export class Covers {
  readonly saved: object[] = [];

  save({ id }: Album, bytes: Buffer, details: CoverDetails): void {
    this.saved.push({ id, bytes, ...details });
  }
}

@Hal(Album)
@Controller('albums')
export class AlbumsController {
  constructor(private readonly covers: Covers) {}

  @Get(':id') findOne(@Param('id', ParseIntPipe) id: number): Album {
    return { id };
  }

  // #region upload
  @Post(':id/cover')
  @Action({ files: { image: { accept: ['image/*'], maxBytes: 2_000_000 } } })
  setCover(@Current() album: Album, @UploadedFile() image: ReceivedFile, @Body() details: CoverDetails): void {
    this.covers.save(album, image.buffer, details);
  }
  // #endregion
}
