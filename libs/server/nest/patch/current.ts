import { HostParam } from '@nestjs/common';
import type { HttpRequest } from '../read/http.js';

export const CURRENT = 'halyard:current';

/** A host parameter, because Nest runs no pipe on those: a global pipe would copy or validate the resource. */
export const currentParameter = (): ParameterDecorator => HostParam(CURRENT);

export function setCurrent(request: HttpRequest, resource: unknown): void {
  request.hosts = Object.defineProperty({ ...request.hosts }, CURRENT, { value: resource });
}
