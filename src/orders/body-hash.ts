import { createHash } from 'node:crypto';
import type { NewOrder } from './order.dto.js';

/** Hashes the values and not the bytes, so that a repeat may differ in format, spacing and the order of its members. */
export function bodyHashOf({ address, note, lines }: NewOrder): string {
  const values = [address, note ?? null, lines.map(({ productId, quantity }) => [productId, quantity])];
  return createHash('sha256').update(JSON.stringify(values)).digest('hex');
}
