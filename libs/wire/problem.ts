/** One reason why a body or a query was refused. */
export interface Violation {
  /** Where in the body, as a JSON Pointer in a URI fragment: `#/lines/0/quantity`. */
  pointer?: string;
  /** The query parameter, in place of `pointer`. */
  parameter?: string;
  rule: string;
  detail: string;
}

/** An RFC 9457 problem document. */
export interface Problem {
  type: string;
  title: string;
  status: number;
  detail?: string;
  errors?: Violation[];
  [member: string]: unknown;
}

export function pointerTo(path: readonly PropertyKey[]): string {
  const escape = (step: PropertyKey): string =>
    encodeURIComponent(String(step).toWellFormed().replaceAll('~', '~0').replaceAll('/', '~1'));
  return ['#', ...path.map(escape)].join('/');
}

export function pathOf(pointer: string): string[] {
  const unescape = (step: string): string => decodeURIComponent(step).replaceAll('~1', '/').replaceAll('~0', '~');
  return pointer.split('/').slice(1).map(unescape);
}
