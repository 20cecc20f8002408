import { checkUrl, DEFAULT_LIMIT } from '../check/check-url.js';
import type { CheckReport, Remark } from '../check/report.js';
import { startProgress } from '../terminal.js';
import { counted, type Command } from './command.js';

export const check: Command = {
  operands: ['URL'],
  summary: 'Crawl an API from its root, and report where it does not tell the truth.',
  details: [
    'Finds dead links, documents that break their schema, schemas that do not resolve or compile or are served',
    'without caching, and actions that OPTIONS contradicts. Sends only GET and OPTIONS, and stays on one origin.',
    'Exits 1 on a finding.',
  ],
  flags: {
    limit: { type: 'string', value: 'PAGES', help: `Fetch at most this many pages. Default: ${DEFAULT_LIMIT}.` },
    'schema-origin': {
      type: 'string',
      multiple: true,
      value: 'ORIGIN',
      help: 'Fetch schemas from this origin too, without the headers. Repeatable.',
    },
  },
  async run([url], http, flags) {
    const limit = String(flags.limit ?? DEFAULT_LIMIT);
    if (!/^[1-9]\d*$/.test(limit)) throw new Error(`--limit takes a whole number of pages, from 1, not "${limit}".`);
    const progress = startProgress();
    const report = await checkUrl(url, {
      ...http,
      limit: Number(limit),
      schemaOrigins: flags['schema-origin'] as string[] | undefined,
      onRequest: progress.show,
    }).finally(progress.end);
    return { failed: report.findings.length > 0, lines: linesOf(report), result: report };
  },
};

function linesOf({ findings, unchecked, pages, documents, schemas, actions }: CheckReport): string[] {
  const where = ({ url, others }: Remark): string => url + (others.length > 0 ? ` (and ${others.length} more)` : '');
  const checked = [counted(pages, 'page'), counted(documents, 'document'), counted(schemas, 'schema')].join(', ');
  const verdict = findings.length > 0 ? counted(findings.length, 'finding') : 'no findings';
  return [
    ...findings.flatMap((finding) => [`${finding.kind}: ${where(finding)}`, `  ${finding.message}`, '']),
    ...unchecked.flatMap((remark) => [`not checked: ${where(remark)}`, `  ${remark.message}`, '']),
    `Checked ${checked} and ${counted(actions, 'action')}: ${verdict}.`,
  ];
}
