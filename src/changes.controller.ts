import { Controller, Get, Header } from '@nestjs/common';
import { Public } from './auth/roles.guard.js';

/** The page that deprecated links point to. It has no `@Hal`, so Halyard leaves it alone. */
@Public()
@Controller('changes')
export class ChangesController {
  @Get()
  @Header('Content-Type', 'text/plain; charset=utf-8')
  read(): string {
    return `A product's "set_price" is deprecated. Send { "priceCents": 1999 } to its "update" link instead.\n`;
  }
}
