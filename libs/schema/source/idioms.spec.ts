import { BUILDS, load } from '../../../test/support/builds.js';
import { tidyingOf } from '../input/tidying.js';
import { skippedBy } from '../rules/conditions.js';

const tidies = (...methods: string[]) => ({ methods, dropsEmpty: false });
const drops = (...methods: string[]) => ({ methods, dropsEmpty: true });

const TRANSFORMS: [string, object | null][] = [
  ['({ value }) => value.trim()', tidies('trim')],
  ['({ value: text }) => text.trim()', tidies('trim')],
  ['({ value, key }) => value.trimEnd()', tidies('trimEnd')],
  ['(given) => given.value.normalize()', tidies('normalize')],
  ['({ value }) => value?.trim().toLowerCase()', tidies('trim', 'toLowerCase')],
  ['({ value }) => value?.trim?.()?.toUpperCase()', tidies('trim', 'toUpperCase')],
  ["({ value }) => (typeof value === 'string' ? value.trim() : value)", tidies('trim')],
  ['({ value }) => value && value.trimStart()', tidies('trimStart')],
  ['({ value }) => value?.trim() ?? null', tidies('trim')],
  ["({ value }) => (value ?? '') && value.trim()", tidies('trim')],
  ['({ value }) => value?.trim() || undefined', drops('trim')],
  ['({ value }) => (value ? value.trim() : null)', drops('trim')],
  ["function ({ value }) { if ('string' !== typeof value) return value; return value.trim(); }", tidies('trim')],
  ["({ value }) => { const text = value.trim(); if (text === '') { return null; } return text; }", drops('trim')],
  ["({ value }) => { if (typeof value === 'string') value = value.trim(); return value; }", tidies('trim')],
  ['({ trim({ value }) { return value.trim(); } }).trim', tidies('trim')],
  ['({ value }) => value', null],
  ['({ obj }) => obj.other.trim()', null],
  ['({ key }) => key.trim()', null],
  ['({ value }) => String(value).trim()', null],
  ['({ value }) => value.trim().slice(1)', null],
  ["({ value }) => value.normalize('NFKD')", null],
  ["({ value }) => value.trim() || 'none'", null],
  ["({ value }) => (value === 'x' ? null : value.trim())", null],
  ['({ value }) => (value.trim() === value ? null : value.trim())', null],
  ['({ value }) => (globalThis.calls++, value.trim())', null],
  ['(given) => (given.value = given.value.trim())', null],
  ['async ({ value }) => value.trim()', null],
];

const FALSY = [undefined, null, '', 0, false];

const CONDITIONS: [string, unknown[] | undefined][] = [
  ['(_, value) => value !== undefined', [undefined]],
  ['(o) => undefined !== o.note', [undefined]],
  ["(o) => typeof o['note'] !== 'undefined'", [undefined]],
  ['({ note }) => note !== null', [null]],
  ['(o) => o?.note != null', [undefined, null]],
  ['(_, v) => v !== null && v !== undefined', [undefined, null]],
  ["(_, v) => !(v === '' || v === null)", [null, '']],
  ["(_, v) => (v ?? '') !== ''", [undefined, null, '']],
  ['(o) => Boolean(o.note)', FALSY],
  ['(o) => !!o.note', FALSY],
  ['function (o) { if (!o.note) return false; return true; }', FALSY],
  ['(o) => o.other !== undefined', undefined],
  ['(o) => null != o.other', undefined],
  ['(o, v) => v !== null || o.other', undefined],
  ['(_, v) => v !== 1', undefined],
  ["(_, v) => v != ''", undefined],
  ["(_, v) => typeof v === 'string'", undefined],
  ["(_, v) => v?.trim() !== ''", undefined],
];

const listOf = (rows: [string, unknown][]) => `[${rows.map(([source]) => source).join(',\n')}]`;
const SOURCE = `export const transforms = ${listOf(TRANSFORMS)}; export const conditions = ${listOf(CONDITIONS)};`;

it.each(Object.keys(BUILDS))('reads the same from a build by %s', (build) => {
  const { transforms, conditions } = load(BUILDS[build](SOURCE));
  const skipped = (condition) => skippedBy({ propertyName: 'note', constraints: [condition] } as never);
  expect(TRANSFORMS.map(([source], index) => [source, tidyingOf(transforms[index])])).toEqual(TRANSFORMS);
  expect(CONDITIONS.map(([source], index) => [source, skipped(conditions[index])])).toEqual(CONDITIONS);
});
