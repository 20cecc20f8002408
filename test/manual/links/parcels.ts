import { Controller, Get, Param } from '@nestjs/common';
import { IsInt, IsString } from 'class-validator';
import { Hal } from 'nestjs-halyard';
import { InvoicesController } from './invoices.js';

class Parcel {
  @IsString() code!: string;
  @IsInt() invoiceNo!: number;
}

// #region further
@Hal(Parcel, {
  links: ({ resource, href }) => ({
    tracking: `https://carrier.example/${encodeURIComponent(resource.code)}`,
    invoice: href(InvoicesController, 'findOne', { id: resource.invoiceNo }),
  }),
})
@Controller('parcels')
export class ParcelsController {
  @Get(':code') findOne(@Param('code') code: string): Parcel {
    return { code, invoiceNo: 1 };
  }
}
// #endregion
