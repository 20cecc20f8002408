import * as classValidator from 'class-validator';
import { readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { classWith, STRICT } from '../../../test/support/pipe-oracle.js';
import { RULE_EXAMPLES } from '../../../test/support/rule-examples.js';
import type { JsonSchema } from '../../wire/index.js';
import { inputSchema } from '../input/index.js';
import type { Row } from './row.js';
import { RULE_TABLES } from './table.js';

const PAGE = 'docs/rules.md';

function summaryOf({ type, format, anyOf, description: _, ...rest }: JsonSchema): string {
  const keywords = [...(format ? [`format: ${format}`] : []), ...Object.keys(rest)].map((keyword) => `\`${keyword}\``);
  return [[type ?? []].flat().join(' or '), ...keywords, anyOf?.map(summaryOf).join('; or ')]
    .filter(Boolean)
    .join(', ');
}

function lineFor(name: string, { unsaid, only, aside }: Row): string {
  const rule = (classValidator as any)[name](...RULE_EXAMPLES[name][0][0]);
  const type = /^(Is|Min|Max)Date$/.test(name) ? Date : Object;
  const validation = { ...STRICT, transformOptions: { enableImplicitConversion: type === Date } };
  const schema = inputSchema(classWith({ value: { decorators: [rule], type } }), { validations: [validation] });
  const looser = `the server also checks ${unsaid}.`;
  const verdict = unsaid && !only ? `Looser: ${looser}` : aside ? 'Nearly exact.' : 'Exact.';
  const notes = [verdict, only && `Looser with ${only.with}: ${looser}`, aside].filter(Boolean).join(' ');
  return `| \`@${name}\` | ${summaryOf(schema.properties!.value)} | ${notes} |`;
}

const tables = () =>
  Object.entries(RULE_TABLES).map(([heading, table]) =>
    [
      `### ${heading}\n`,
      '| Decorator | Schema | Agreement |\n| - | - | - |',
      ...Object.entries(table).map(([name, row]) => lineFor(name, row)),
    ].join('\n'),
  );

it('lists the rules as the table has them', async () => {
  const [written] = /^[\s\S]*?<!-- The rest is made .*-->/.exec(readFileSync(PAGE, 'utf8'))!;
  const page = await format([written, ...tables()].join('\n\n'), {
    ...(await resolveConfig(PAGE)),
    parser: 'markdown',
  });
  if (process.env.UPDATE_DOCS) writeFileSync(PAGE, page);
  expect(readFileSync(PAGE, 'utf8')).toBe(page);
});
