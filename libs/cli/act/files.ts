import { essenceOf } from '../../client/internal.js';
import { isRecord, memberOf, type Link } from '../../wire/index.js';

const base64 = (text: string): Uint8Array<ArrayBuffer> => new Uint8Array(Buffer.from(text, 'base64'));

const PDF = `%PDF-1.4
1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj
2 0 obj<</Type/Pages/Kids[3 0 R]/Count 1>>endobj
3 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 72 72]>>endobj
xref
0 4
0000000000 65535 f\r
0000000009 00000 n\r
0000000052 00000 n\r
0000000101 00000 n\r
trailer<</Size 4/Root 1 0 R>>
startxref
162
%%EOF
`;

/** Real files, since handlers look at the bytes. */
const SAMPLES: [type: string, extension: string, content: string | Uint8Array<ArrayBuffer>][] = [
  [
    'image/png',
    '.png',
    base64('iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg=='),
  ],
  ['text/plain', '.txt', 'sample\n'],
  [
    'image/jpeg',
    '.jpg .jpeg',
    base64(
      '/9j/2wBDAAEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQH/wAALCAABAAEBAREA' +
        '/8QAFAABAAAAAAAAAAAAAAAAAAAAAP/EABQQAQAAAAAAAAAAAAAAAAAAAAD/2gAIAQEAAD8AP//Z',
    ),
  ],
  ['image/gif', '.gif', base64('R0lGODlhAQABAIAAAAAAAP///yH5BAEAAAAALAAAAAABAAEAAAIBRAA7')],
  ['image/webp', '.webp', base64('UklGRhoAAABXRUJQVlA4TA0AAAAvAAAAEAcQERGIiP4HAA==')],
  ['image/svg+xml', '.svg', '<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"/>'],
  ['application/pdf', '.pdf', PDF],
  ['text/csv', '.csv', 'name\nsample\n'],
  ['text/markdown', '.md', 'sample\n'],
  ['application/json', '.json', '{}'],
  ['application/xml', '.xml', '<sample/>'],
  ['application/zip', '.zip', base64('UEsFBgAAAAAAAAAAAAAAAAAAAAAAAA==')],
  ['application/octet-stream', '.bin', 'sample'],
];

/** `accept` is as in HTML: media types, ranges and extensions, with commas between. */
export function fileFor(accept: string): File {
  const wanted = accept.split(',').map(essenceOf);
  const sample = SAMPLES.find(([type, extensions]) =>
    [type, type.replace(/\/.*/, '/*'), '*/*', ...extensions.split(' ')].some((name) => wanted.includes(name)),
  );
  if (!sample) throw new Error(`there is no sample file of the type ${accept}`);
  const [type, extensions, content] = sample;
  return new File([content], `sample${extensions.split(' ')[0]}`, { type });
}

/** Puts a file at each of the paths in `files`, where the body is one that can hold it. */
export function withFiles(body: unknown, files: Map<string, unknown>, { ui, content_type }: Link): unknown {
  if (files.size === 0 || /json/.test(content_type ?? 'json')) return body;
  const fill = (value: unknown, path: string[]): unknown => {
    if (Array.isArray(value)) return value.map((item) => fill(item, path));
    if (isRecord(value)) {
      return Object.fromEntries(Object.entries(value).map(([name, member]) => [name, fill(member, [...path, name])]));
    }
    const name = path.join('.');
    if (!files.has(name)) return value;
    const hinted = memberOf(memberOf(memberOf(ui, name), 'options'), 'accept');
    const types = [hinted, files.get(name), path.length === 0 && content_type];
    return fileFor(types.find((each) => typeof each === 'string') ?? '*/*');
  };
  return fill(body, []);
}
