import { Related, SchemaType } from 'nestjs-halyard';
import { z } from 'zod';
import { Account } from './invoices.js';

// The classes of invoices.ts, as schemas.

const entry = z.object({ code: z.string(), text: z.string().max(80), units: z.int().min(1), rate: z.number() });

export class InvoiceEdit extends SchemaType(
  z.object({ remark: z.string().max(200).nullish(), entries: z.array(entry) }),
) {}

export class Invoice extends SchemaType(
  z.object({
    id: z.int(),
    reference: z.string(),
    state: z.enum(['draft', 'sent', 'settled']),
    accountId: z.int(),
    currency: z.string(),
    amount: z.number(),
    overdue: z.boolean(),
    remark: z.string().nullish(),
    issued: z.date(),
    payer: z.object({ name: z.string(), street: z.string(), town: z.string(), country: z.string() }),
    entries: z.array(entry),
  }),
  { accountId: Related('account', () => Account) },
) {}
