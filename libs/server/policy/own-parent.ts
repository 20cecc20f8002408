import { NotFoundException } from '@nestjs/common';
import type { Exchange } from '../exchange/exchange.js';
import { keyText } from '../exchange/keys.js';
import type { Route, SingleResult } from '../model/model.js';
import type { Matter } from './ask.js';

export function notFound({ resource }: Route): NotFoundException {
  return new NotFoundException(resource.untouched ? undefined : 'There is no such resource.');
}

/** Throws a 404 for an item that holds another parent's key than that of the URL at which it was found. */
export function requireOwnParent(self: Route, exchange: Exchange, { resource, params, parent }: Matter): void {
  if (!parent) return;
  const parentSelf = self.resource.parent!.self!;
  const { key } = (parentSelf.result as SingleResult).document;
  for (const { index, field } of self.resource.parentKeys) {
    const held = keyText(field.read(resource as object), field, exchange);
    if (held === undefined && field.read(resource as object) === undefined) {
      throw exchange.mistake(
        `${self.name} gave no ${field.member}, so Halyard cannot tell whose it is.`,
        'Have the query select it.',
      );
    }
    // A URL may spell the key otherwise than the record does: `007`, or in another case.
    const isParents = key && index === parentSelf.path.parameters.length - 1;
    if (
      isParents ? held !== keyText(key.read(parent), key, exchange) : held !== params[self.path.parameters[index].name]
    )
      throw notFound(self);
  }
}
