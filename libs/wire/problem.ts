/** One reason why a body or a query was refused. */
export interface Violation {
  /** Where in the body, as a JSON Pointer in a URI fragment: `#/lines/0/quantity`. */
  pointer?: string;
  /** The query parameter, in place of `pointer`. */
  parameter?: string;
  rule: string;
  /** The arguments of a built-in rule: `[3]` for a `minLength` of 3. */
  args?: unknown[];
  detail: string;
}

/** A problem may repeat one rule a hundred times, so a long list of choices is left to the schema. */
const MAX_ARGS_LENGTH = 500;

export const withArgs = (args: unknown[] = []): Pick<Violation, 'args'> =>
  args.length > 0 && JSON.stringify(args).length <= MAX_ARGS_LENGTH ? { args } : {};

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
