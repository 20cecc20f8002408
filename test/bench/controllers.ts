import { createRequire } from 'node:module';
import { Body, Controller, Delete, Get, Param, Post, Put, Query, type Type } from '@nestjs/common';
import { instanceToPlain } from 'class-transformer';
import { Action, Hal } from 'nestjs-halyard';
import { Account, Invoice, InvoiceEdit, invoices } from './invoices.js';
import { usesHalyard, type Variant } from './variants.js';

const halson = createRequire(import.meta.url)('halson');

const maySend = ({ state }: Invoice) => state === 'draft';
const mayVoid = ({ state }: Invoice) => state !== 'settled';

function halsonDocument(invoice: Invoice, base: string, sendable: boolean) {
  const schema = (name: string) => `http://127.0.0.1:40000/schemas/1.0.0/${name}.json`;
  const href = `${base}/${invoice.id}`;
  const document = halson({ $schema: schema('invoice'), ...instanceToPlain(invoice) })
    .addLink('self', href)
    .addLink('account', { href: `/accounts/${invoice.accountId}`, describedby: schema('account') })
    .addLink('update', { href, method: 'PUT', body: { $ref: schema('invoice-edit') } });
  if (sendable) document.addLink('send', { href: `${href}/send`, method: 'POST' });
  return mayVoid(invoice) ? document.addLink('remove', { href, method: 'DELETE' }) : document;
}

/** The same routes for each variant. `/awaited` decides one action of each item by a promise. */
function invoicesController(
  variant: Variant,
  path: 'invoices' | 'awaited',
  dtos: Record<'Invoice' | 'InvoiceEdit', Type>,
): Type {
  const isHal = usesHalyard(variant);
  const nothing = () => undefined;
  const decide = path === 'awaited' ? async (invoice: Invoice) => maySend(invoice) : maySend;
  const one = (invoice: Invoice) =>
    variant === 'halson' ? halsonDocument(invoice, `/${path}`, maySend(invoice)) : invoice;
  const page = (items: Invoice[], sendable: boolean[]) =>
    halson({})
      .addLink('self', `/${path}`)
      .addEmbed(
        'item',
        items.map((item, index) => halsonDocument(item, `/${path}`, sendable[index])),
      );

  @(isHal ? Hal(dtos.Invoice) : nothing)
  @Controller(path)
  class InvoicesController {
    @Get() findAll(@Query('count') count: string) {
      const items = invoices.slice(0, Number(count));
      if (variant !== 'halson') return items;
      return path === 'awaited'
        ? Promise.all(items.map((item) => decide(item))).then((answers) => page(items, answers))
        : page(items, items.map(maySend));
    }

    @Get(':id') findOne(@Param('id') id: string) {
      return one(invoices[Number(id)]);
    }

    @Put(':id') update(@Param('id') id: string, @Body() _edit: InvoiceEdit) {
      return one(invoices[Number(id)]);
    }

    @Post(':id/send') @(isHal ? Action<Invoice>({ when: ({ resource }) => decide(resource) }) : nothing) send() {}

    @Delete(':id') @(isHal ? Action<Invoice>({ when: ({ resource }) => mayVoid(resource) }) : nothing) remove() {}
  }
  Reflect.defineMetadata('design:paramtypes', [String, dtos.InvoiceEdit], InvoicesController.prototype, 'update');
  return InvoicesController;
}

export async function controllersFor(variant: Variant): Promise<Type[]> {
  // So that zod is in no other variant's heap.
  const dtos = variant === 'zod' ? await import('./zod-invoices.js') : { Invoice, InvoiceEdit };
  @(usesHalyard(variant) ? Hal(Account) : () => undefined)
  @Controller('accounts')
  class AccountsController {
    @Get(':id') findOne() {}
  }
  return [
    invoicesController(variant, 'invoices', dtos),
    invoicesController(variant, 'awaited', dtos),
    AccountsController,
  ];
}
