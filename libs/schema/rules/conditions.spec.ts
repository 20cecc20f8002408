import { skippedBy } from './conditions.js';

const skipped = (source: string) =>
  skippedBy({ propertyName: 'note', constraints: [new Function(`return ${source}`)()] } as never);

it.each([
  ['(_, value) => value !== undefined', [undefined]],
  ['o=>o.note!=null&&o.note!==""', [undefined, null, '']],
  ['function (o, v) { /* why */ return typeof v !== "undefined"; }', [undefined]],
  ['(o) => Boolean(o.note)', [undefined, null, '', 0, false]],
  ['(o) => { cov_1x().f[0]++; cov_1x().s[2]++; return (cov_1x().b[0][0]++, o.note !== null); }', [null]],
])('understands %s', (source, values) => {
  expect(skipped(source)).toEqual(values);
});

it.each([
  '(o) => o.other !== undefined',
  '(o) => o.note.length',
  '(o, v) => v !== null || o.other',
  '(o, v) => v !== " "',
  '(o, v) => v !== "//"',
  '(o, v) => v !== "/**/"',
  '(o, v) => v !== null && enabled',
  '({ other }) => other',
  '((o, v) => v !== null).bind(null)',
])('does not guess at %s', (source) => {
  expect(skipped(source)).toBeUndefined();
});
