import type { ApiRequest } from '../../client/index.js';

const quoted = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;

function bodyOptions(body: ApiRequest['body']): string[] {
  if (body === undefined) return [];
  // Unlike --data and --form, these two never read a value that starts with @ as a file's name.
  if (typeof body === 'string') return [`--data-raw ${quoted(body)}`];
  if (body instanceof Blob) return [`--data-binary ${quoted(`@./${body instanceof File ? body.name : 'body'}`)}`];
  return [...body].map(([given, value]) => {
    const name = given.replaceAll('=', '%3D');
    if (typeof value === 'string') return `--form-string ${quoted(`${name}=${value}`)}`;
    return `--form ${quoted(`${name}=@"./${value.name.replace(/["\\]/g, '\\$&')}"${value.type && `;type=${value.type}`}`)}`;
  });
}

/** A request as a command for a POSIX shell. */
export function curlOf({ url, method = 'GET', headers = {}, body }: ApiRequest): string {
  const verb = method === 'GET' ? '' : ` -X ${/^[A-Z]+$/.test(method) ? method : quoted(method)}`;
  return [
    `curl${verb}${/[[\]{}]/.test(url) ? ' --globoff' : ''} ${quoted(url)}`,
    ...Object.entries(headers).map(([name, value]) => `-H ${quoted(`${name}: ${value}`)}`),
    ...bodyOptions(body),
  ].join(' \\\n  ');
}
