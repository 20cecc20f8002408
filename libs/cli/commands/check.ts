import { checkUrl, DEFAULT_LIMIT } from '../check/check-url.js';
import type { CheckReport, Remark } from '../check/report.js';
import { startProgress, warn } from '../terminal.js';
import { counted, type Command } from './command.js';

export const check: Command = {
  operands: ['URL'],
  summary: 'Crawl an API from its root, and report where it does not tell the truth.',
  details: [
    'Finds dead links, documents that break their schema, schemas that do not resolve or compile or are served',
    'without caching, and actions that OPTIONS contradicts. Stays on one origin. Exits 1 on a finding.',
    'Sends only GET and OPTIONS, unless --act is given: that changes data, and is for an API that you can reset.',
  ],
  flags: {
    act: { type: 'boolean', help: 'Take each kind of action on offer, and report refusals. CHANGES AND DELETES DATA.' },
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
    const act = flags.act === true;
    if (act) warn('--act changes data: it creates, edits and deletes whatever this caller is offered.');
    const progress = startProgress();
    const report = await checkUrl(url, {
      ...http,
      act,
      limit: Number(limit),
      schemaOrigins: flags['schema-origin'] as string[] | undefined,
      onRequest: progress.show,
    }).finally(progress.end);
    return { failed: report.findings.length > 0, lines: linesOf(report), result: report };
  },
};

function linesOf({ findings, unchecked, pages, documents, schemas, actions, taken }: CheckReport): string[] {
  const where = ({ url, others }: Remark): string => url + (others.length > 0 ? ` (and ${others.length} more)` : '');
  const checked = [counted(pages, 'page'), counted(documents, 'document'), counted(schemas, 'schema')].join(', ');
  const verdict = findings.length > 0 ? counted(findings.length, 'finding') : 'no findings';
  const rels = [...new Set(taken?.map(({ rel }) => rel))].join(', ');
  return [
    ...findings.flatMap((finding) => [`${finding.kind}: ${where(finding)}`, `  ${finding.message}`, '']),
    ...unchecked.flatMap((remark) => [`not checked: ${where(remark)}`, `  ${remark.message}`, '']),
    ...(taken ? [`Took ${counted(taken.length, 'action')}${rels && `: ${rels}`}.`] : []),
    `Checked ${checked} and ${counted(actions, 'action')}: ${verdict}.`,
  ];
}
