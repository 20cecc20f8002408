import { Exclude, Type } from 'class-transformer';
import {
  IsArray,
  IsBoolean,
  IsDate,
  IsIn,
  IsInt,
  IsNumber,
  IsOptional,
  IsString,
  MaxLength,
  Min,
  ValidateNested,
} from 'class-validator';
import { Related } from 'nestjs-halyard';

export class Account {
  @IsInt() id!: number;
}

class Party {
  @IsString() name!: string;
  @IsString() street!: string;
  @IsString() town!: string;
  @IsString() country!: string;
}

class Entry {
  @IsString() code!: string;
  @IsString() @MaxLength(80) text!: string;
  @IsInt() @Min(1) units!: number;
  @IsNumber() rate!: number;
}

export class InvoiceEdit {
  @IsOptional() @IsString() @MaxLength(200) remark?: string;
  @IsArray() @ValidateNested({ each: true }) @Type(() => Entry) entries!: Entry[];
}

/** Eleven properties, a nested object and three nested rows. */
export class Invoice {
  @IsInt() id!: number;
  @IsString() reference!: string;
  @IsIn(['draft', 'sent', 'settled']) state!: string;
  @IsInt() @Related('account', () => Account) accountId!: number;
  @IsString() currency!: string;
  @IsNumber() amount!: number;
  @IsBoolean() overdue!: boolean;
  @IsOptional() @IsString() remark?: string;
  @IsDate() issued!: Date;
  @ValidateNested() @Type(() => Party) payer!: Party;
  @IsArray() @ValidateNested({ each: true }) @Type(() => Entry) entries!: Entry[];
  @Exclude() risk!: number;
}

const made = <T extends object>(type: new () => T, fields: T): T => Object.assign(new type(), fields);

export const invoices = Array.from({ length: 10_000 }, (_, id) =>
  made(Invoice, {
    id,
    reference: `INV-2030-${String(id).padStart(5, '0')}`,
    state: ['draft', 'sent', 'settled'][id % 3],
    accountId: (id * 7) % 211,
    currency: 'GBP',
    amount: (id * 137 + 995) / 100,
    overdue: id % 7 === 0,
    remark: id % 4 ? undefined : 'Quote "harbour" when paying',
    issued: new Date(Date.UTC(2030, 0, 1) + id * 987_654),
    payer: made(Party, { name: `Chandlery ${id}`, street: `${id % 90} Quay Street`, town: 'Falmouth', country: 'GB' }),
    entries: [1, 2, 3].map((units) =>
      made(Entry, { code: `R${id}-${units}`, text: 'Braided rope, per metre', units, rate: units * 2.25 }),
    ),
    risk: 0.1,
  }),
);
