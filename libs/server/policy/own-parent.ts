import { NotFoundException } from '@nestjs/common';
import type { Exchange } from '../exchange/exchange.js';
import { keyTextIn } from '../exchange/keys.js';
import type { Route, SingleResult } from '../model/model.js';
import type { AskedAbout } from './ask.js';

export function notFound({ resource }: Route): NotFoundException {
  return new NotFoundException(resource.untouched ? undefined : 'There is no such resource.');
}

/** Throws a 404 for an item that holds another parent's key than that of the URL at which it was found. */
export function requireOwnParent(self: Route, exchange: Exchange, { resource, params, parent }: AskedAbout): void {
  if (!parent) return;
  const { parameters } = (self.resource.parent!.self!.result as SingleResult).document.self!.address;
  for (const { index, field } of self.resource.parentKeys) {
    if (field.read(resource as object) === undefined)
      throw exchange.mistake(
        `${self.name} gave no ${field.member}, so Halyard cannot tell whose it is.`,
        'Have the query select it.',
      );
    // A URL may spell a key otherwise than the record does: `007`, or in another case.
    const { source } = parameters[index];
    const wanted =
      source.from === 'resource' ? keyTextIn(parent, source.field, exchange) : params[self.path.parameters[index].name];
    if (wanted === undefined || keyTextIn(resource as object, field, exchange) !== wanted) throw notFound(self);
  }
}
