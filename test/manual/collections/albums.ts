import { Controller, Get, Param, Query } from '@nestjs/common';
import { Type } from 'class-transformer';
import { IsArray, IsIn, IsInt, IsOptional, IsString, Min, ValidateNested } from 'class-validator';
import { Collection, Hal, Page, PageQuery, Returns } from 'nestjs-halyard';

class Album {
  @IsInt() id!: number;
}

const albums = [1, 2, 3, 4, 5].map((id) => ({ id, minutes: 40, live: id === 2, year: 1955 + id }));

// #region totals
class Totals {
  @IsInt() minutes!: number;
}
// #endregion

class Slice {
  @IsInt() @Min(0) offset: number = 0;
}

// #region query
class Filter {
  @IsOptional() @IsString() artist?: string;
}

class Sort {
  @IsIn(['year', 'title']) by!: string;
}

class AlbumQuery {
  @IsOptional() @IsArray() @IsString({ each: true }) tag?: string[];
  @IsOptional() @ValidateNested() @Type(() => Filter) filter?: Filter;
  @IsOptional() @IsArray() @ValidateNested({ each: true }) @Type(() => Sort) sort?: Sort[];
  @IsOptional() @IsIn(['jazz', 'folk']) genre?: string;
  @IsOptional() @IsString() text?: string;
}
// #endregion

export const queries: AlbumQuery[] = [];

@Hal(Album)
@Controller('albums')
export class AlbumsController {
  // #region meta
  @Get()
  @Collection({ meta: Totals })
  findAll(@Query() { page, size }: PageQuery) {
    const minutes = albums.reduce((sum, album) => sum + album.minutes, 0);
    const items = albums.slice((page - 1) * size, page * size);
    return new Page(items, { page, size, total: albums.length, meta: { minutes } });
  }
  // #endregion

  // #region cursor
  @Get('feed')
  @Returns([Album])
  feed(@Query('after') after?: number) {
    const rest = albums.filter(({ id }) => id > (after ?? 0));
    const items = rest.slice(0, 2);
    return new Page(items, { first: { after: undefined }, next: rest.length > 2 ? { after: items[1].id } : null });
  }
  // #endregion

  @Get('archive')
  @Returns([Album])
  archive(@Query() { offset }: Slice) {
    // #region offset
    return new Page(albums.slice(offset, offset + 2), {
      prev: offset > 0 ? { offset: Math.max(offset - 2, 0) } : null,
      next: offset + 2 < albums.length ? { offset: offset + 2 } : null,
      total: albums.length,
    });
    // #endregion
  }

  // #region other
  @Get('popular')
  @Returns([Album])
  popular() {
    return albums.slice(0, 3);
  }
  // #endregion

  // #region single
  @Get('recorded')
  @Returns([Album])
  recorded(@Query('live') live?: boolean, @Query('since') since?: number) {
    return albums.filter((album) => (live === undefined || album.live === live) && album.year >= (since ?? 0));
  }
  // #endregion

  @Get('matching')
  @Returns([Album])
  matching(@Query() query: AlbumQuery) {
    queries.push(query);
    return albums;
  }

  @Get(':id') findOne(@Param('id') id: string) {
    return albums.find((album) => album.id === Number(id));
  }
}
