import { FORM, XML } from './refusal-routes.js';

export interface Shape {
  name: string;
  path: string;
  type: string;
  /** How often its pattern repeats at full size: as often as the default limits or 1 MiB allow, unless it is to pass them. */
  count: number;
  text: (count: number) => string;
}

type Item = string | ((index: number) => string);

const join = (count: number, item: Item, separator = ','): string =>
  Array.from({ length: count }, (_, index) => (typeof item === 'string' ? item : item(index))).join(separator);
const list = (count: number, item: Item): string => `[${join(count, item)}]`;
const key = (index: number): string => `k${index.toString(36)}`;
const members = (count: number, value = '0', name = key): string => join(count, (index) => `"${name(index)}":${value}`);
const wide = (count: number, value?: string, name = key): string => `{${members(count, value, name)}}`;
const nest = (inner: string): string => '['.repeat(60) + inner + ']'.repeat(60);
const zeros = list(1999, '0');
const address = '{"a":"x","b":"x","c":"x","d":"x","e":1,"f":1,"g":1,"h":1}';
const part = (name: string, value: string): string =>
  `--b\r\nContent-Disposition: form-data; name="${name}"\r\n\r\n${value}\r\n`;

const shapes = (path: string, type: string, rows: [string, number, Shape['text']][]): Shape[] =>
  rows.map(([name, count, text]) => ({ name, path, type, count, text }));
const json = (path: string, rows: Parameters<typeof shapes>[2]): Shape[] => shapes(path, 'application/json', rows);

// Most of these lack `id`, so that a body whose bulk is valid is still refused, and as late as can be.
export const SHAPES: Shape[] = [
  ...json('/class', [
    ['zeros for objects, 60 deep', 249, (n) => `{"rows":${nest(join(n, zeros))}}`],
    ['fewer zeros for objects, 60 deep', 16, (n) => `{"rows":${nest(join(n, zeros))}}`],
    ['empty arrays for objects', 240_000, (n) => `{"rows":${list(n, '[]')}}`],
    ['deep nests for objects', 4000, (n) => `{"rows":${list(n, nest(''))}}`],
    ['empty arrays, free-form', 260_000, (n) => `{"data":${list(n, '[]')}}`],
    ['pairs of numbers', 80_000, (n) => `{"data":${list(n, '[1,2]')}}`],
    ['unknown members', 20_000, (n) => wide(n)],
    ['unknown members, nested', 32_000, (n) => `{"rows":${list(3, wide(n))}}`],
    ['wide free-form objects', 32_000, (n) => `{"data":${list(3, wide(n))}}`],
    ['wide objects with numbers for names', 32_000, (n) => `{"data":${list(3, wide(n, '0', String))}}`],
    ['free-form objects at the limit of width', 20_000, (n) => `{"data":${wide(n, '0', String)}}`],
    ['small objects with high numbers for names', 7900, (n) => `{"data":${list(n, '{"1000":0}')}}`],
    ['a Map of zeros', 32_000, (n) => `{"byName":${wide(n)}}`],
    ['errors below a long name', 30_000, (n) => `{"byName":{"${'k'.repeat(n * 30)}":${list(n, '{}')}}}`],
    ['twenty errors in each item', 32_000, (n) => `{"addresses":${list(n, '{}')}}`],
    ['the same after good items', 32_000, (n) => `{"addresses":${list(n, (i) => (i < n / 8 ? address : '{}'))}}`],
    ['a bad last item', 17_000, (n) => `{"id":1,"addresses":[${join(n, address)},{}]}`],
    ['a rule for each number', 240_000, (n) => `{"numbers":${list(n, '0')}}`],
    ['a rule for each address', 100_000, (n) => `{"emails":${list(n, '"a@b.cd"')}}`],
    ['ArrayUnique', 120_000, (n) => `{"unique":${list(n, (i) => `"${key(i)}"`)}}`],
    ['discriminators', 32_000, (n) => `{"kinds":${list(n, '{"kind":"row"}')}}`],
    ['nulls that make the pipe throw', 32_000, (n) => `{"kinds":${list(n, 'null')}}`],
    ['a throw after many items', 32_000, (n) => `{"email":"\\ud800@b.cd","addresses":${list(n, '{}')}}`],
    ['a throw after good items', 17_000, (n) => `{"email":"\\ud800@b.cd","addresses":${list(n, address)}}`],
    ['a throw after ArrayUnique', 120_000, (n) => `{"email":"\\ud800@b.cd","unique":${list(n, (i) => `"${key(i)}"`)}}`],
    ['a throw for each address', 70_000, (n) => `{"emails":${list(n, '"\\ud800@b.cd"')}}`],
  ]),
  ...json('/narrowed', [
    ['narrowed numbers', 240_000, (n) => `{"id":1,"numbers":[${join(n, '0')},9]}`],
    ['narrowed, with bad items', 32_000, (n) => `{"id":9,"addresses":${list(n, '{}')}}`],
  ]),
  ...json('/list', [['a list with a bad last item', 17_000, (n) => `[${join(n, address)},{}]`]]),
  ...json('/array-pipe', [
    ['ParseArrayPipe, all bad', 32_000, (n) => list(n, '{}')],
    ['ParseArrayPipe, zeros', 32_000, (n) => list(n, '0')],
    ['ParseArrayPipe, a bad last item', 17_000, (n) => `[${join(n, address)},{}]`],
    ['ParseArrayPipe, JSON in text', 80_000, (n) => JSON.stringify([wide(n, '0', String)])],
  ]),
  ...json('/zod', [
    ['zod, bad numbers', 240_000, (n) => `{"numbers":${list(n, '""')}}`],
    ['zod, eight errors in each item', 32_000, (n) => `{"addresses":${list(n, '{}')}}`],
    ['zod, unknown members', 32_000, (n) => wide(n)],
  ]),
  ...json('/stated', [
    ['stated, a bad last item', 240_000, (n) => `{"numbers":[${join(n, '0')},""]}`],
    ['stated, eight errors in each item', 4900, (n) => `{"addresses":${list(n, '{}')}}`],
    ['stated, uniqueItems', 30_000, (n) => `{"unique":[${join(n, (i) => `[${i}]`)},[${n - 1}]]}`],
    ['stated, contains', 240_000, (n) => `{"some":${list(n, '0')}}`],
    ['stated, unknown members', 32_000, (n) => `{"byName":${wide(3, wide(n))}}`],
    ['stated, anyOf', 4900, (n) => `{"data":${wide(n)}}`],
    ['stated, below a long name', 30_000, (n) => `{"byName":{"${'k'.repeat(n * 20)}":${wide(n)}}}`],
  ]),
  ...shapes('/class', FORM, [
    ['form, a repeated name', 10_000, (n) => join(n, 'rows=0', '&')],
    ['form, empty brackets', 10_000, (n) => join(n, (i) => `rows[][${key(i)}]=0`, '&')],
    ['form, indexes', 10_000, (n) => join(n, (i) => `rows[${i}][n]=x`, '&')],
    ['form, indexes and names', 10_000, (n) => join(n, (i) => (i % 2 ? `data[${i}]=0` : `data[${key(i)}][]=0`), '&')],
    [
      'form, conflicting names',
      10_000,
      (n) => join(n, (i) => `data[${i % 3 ? '' : key(i)}]${i % 2 ? `[${i}]` : ''}=0`, '&'),
    ],
    [
      'form, empty brackets after indexes',
      10_000,
      (n) => join(n, (i) => (i < n / 2 ? `data[${i}]=0` : `data[][${key(i)}]=0`), '&'),
    ],
    ['form, deep brackets', 5000, (n) => join(n, (i) => `${key(i)}${'[a]'.repeat(60)}=0`, '&')],
    ['form, deep empty brackets', 8000, (n) => join(n, (i) => `${key(i)}${'[]'.repeat(60)}=0`, '&')],
    ['form, deep high indexes', 3000, (n) => join(n, (i) => `${key(i)}${'[999]'.repeat(60)}=0`, '&')],
    ['form, high indexes', 1500, (n) => join(n, (i) => `${key(i)}${'[999]'.repeat(5)}=0`, '&')],
    ['form, escapes', 250_000, (n) => `data=${'%41a'.repeat(n)}`],
  ]),
  ...shapes('/class', `${FORM}; charset=latin1`, [
    [
      'form, Latin-1 escapes',
      140_000,
      (n) => `data=${join(n, (i) => (0x10000 + (i % 0x10000)).toString(16).slice(1).replace(/../g, '%$&'), 'x')}`,
    ],
  ]),
  ...shapes('/class', XML, [
    ['XML, empty elements', 140_000, (n) => `<a>${'<rows/>'.repeat(n)}</a>`],
    ['XML, unknown elements', 240_000, (n) => `<a>${'<b/>'.repeat(n)}</a>`],
    ['XML, many names', 120_000, (n) => `<a>${join(n, (i) => `<${key(i)}/>`, '')}</a>`],
    ['XML, attributes', 100_000, (n) => `<a ${join(n, (i) => `${key(i)}=""`, ' ')}/>`],
    ['XML, items', 32_000, (n) => `<a>${'<addresses e="x"/>'.repeat(n)}</a>`],
    ['XML, references', 200_000, (n) => `<a><data>${'&#65;'.repeat(n)}</data></a>`],
  ]),
  ...shapes('/class', 'multipart/form-data; boundary=b', [
    ['multipart, indexes', 9900, (n) => `${join(n, (i) => part(`rows[${i}][n]`, 'x'), '')}--b--\r\n`],
    ['multipart, text to escape', 500_000, (n) => `${part('data', '/a'.repeat(n))}--b--\r\n`],
  ]),
  ...shapes('/class', 'application/vnd.api+json', [
    [
      'JSON:API, relationships',
      38_000,
      (n) => `{"data":{"type":"Load","relationships":{"crates":{"data":${list(n, '{"type":"crate","id":"1"}')}}}}}`,
    ],
  ]),
  ...shapes('/query', 'query', [['a query', 1000, (n) => join(n, (i) => (i % 2 ? 'addresses=' : `${key(i)}=`), '&')]]),
];
