import { Type } from 'class-transformer';
import { IsInt, Max, Min } from 'class-validator';

/** The query of a collection paged by number. Extend it with filters. */
export class PageQuery {
  // The upper bound keeps `(page - 1) * size` an exact integer that a database takes as an offset.
  @Type(() => Number) @IsInt() @Min(1) @Max(1_000_000_000) page: number = 1;
  @Type(() => Number) @IsInt() @Min(1) @Max(1000) size: number = 20;
}
