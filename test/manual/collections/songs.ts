import { Controller, Get, Module, Param, Query } from '@nestjs/common';
import { IsIn, IsInt, IsOptional, IsString } from 'class-validator';
import { Hal, HalModule, Page, PageQuery } from 'nestjs-halyard';

class Song {
  @IsInt() id!: number;
  @IsString() genre!: string;
}

const songs: Song[] = ['jazz', 'folk', 'jazz', 'jazz', 'jazz'].map((genre, index) => ({ id: index + 1, genre }));

// #region paging
class SongQuery extends PageQuery {
  @IsOptional() @IsIn(['jazz', 'folk']) genre?: string;
}

@Hal(Song)
@Controller('songs')
class SongsController {
  @Get() findAll(@Query() { page, size, genre }: SongQuery) {
    const found = songs.filter((song) => !genre || song.genre === genre);
    return new Page(found.slice((page - 1) * size, page * size), { page, size, total: found.length });
  }

  @Get(':id') findOne(@Param('id') id: string) {
    return songs.find((song) => song.id === Number(id));
  }
}
// #endregion

@Module({ imports: [HalModule.forRoot()], controllers: [SongsController] })
export class AppModule {}
