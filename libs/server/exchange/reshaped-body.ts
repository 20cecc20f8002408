import { pathOf, pointerTo, type Violation } from '../../wire/index.js';
import type { HttpRequest } from '../nest/http.js';

type Relocate = (path: string[]) => string[];

const relocations = new WeakMap<HttpRequest, Relocate>();

/** Records that the handler's body has another shape than the client sent, and how a path in it maps back. */
export function noteReshaping(request: HttpRequest, relocate: Relocate): void {
  relocations.set(request, relocate);
}

export function asSent(violation: Violation, request: HttpRequest): Violation {
  const relocate = relocations.get(request);
  return relocate && violation.pointer
    ? { ...violation, pointer: pointerTo(relocate(pathOf(violation.pointer))) }
    : violation;
}
