import { NotFoundException, ParseIntPipe, type ArgumentMetadata } from '@nestjs/common';
import { MAX_ID } from './rules.js';

/** What cannot be an id names no resource, and never reaches the database. */
export class IdPipe extends ParseIntPipe {
  override async transform(value: string, metadata: ArgumentMetadata): Promise<number> {
    if (!/^[1-9]\d*$/.test(value) || Number(value) > MAX_ID) throw new NotFoundException('There is no such resource.');
    return (await super.transform(value, metadata)) as number;
  }
}
