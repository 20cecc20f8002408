import { readdirSync, readFileSync, writeFileSync } from 'node:fs';

export const PAGES = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

export const read = (path: string) => readFileSync(path, 'utf8').replaceAll('\r\n', '\n');

/** A file, or with `path#name` one region of it, without the lines that mark regions. */
export function excerpt(reference: string): string {
  const [path, region] = reference.split('#');
  const text = read(path);
  const chosen = region ? new RegExp(`// #region ${region}\\n([^]*?) *// #endregion`).exec(text)![1] : text;
  const [indent] = /^ */.exec(chosen)!;
  return chosen.replace(/^ *\/\/ #(end)?region.*\n/gm, '').replace(new RegExp(`^${indent}`, 'gm'), '');
}

/** JSON with each object on one line where that fits. */
export function compactJson(value: any, indent = '', used = 0): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const isList = Array.isArray(value);
  const entries = Object.entries(value).map(([name, member]) => {
    const label = isList ? '' : `${JSON.stringify(name)}: `;
    return label + compactJson(member, `${indent}  `, label.length);
  });
  const line = isList ? `[${entries.join(', ')}]` : entries.length > 0 ? `{ ${entries.join(', ')} }` : '{}';
  if (indent && !line.includes('\n') && indent.length + used + line.length < 110) return line;
  return `${isList ? '[' : '{'}\n${entries.map((entry) => `${indent}  ${entry}`).join(',\n')}\n${indent}${isList ? ']' : '}'}`;
}

/** Holds each block after `<!-- kind: name -->` to what `sourceOf` gives for it. `UPDATE_DOCS=1` rewrites the page. */
export function holdTo(path: string, sourceOf: (kind: string, name: string) => string | undefined): void {
  const marked = /(<!-- (file|response): (\S+) -->\n+(?:<!-- prettier-ignore -->\n)?```\w*\n)([^]*?)(?=```)/g;
  const fresh = read(path).replace(marked, (_block, start, kind, name, now) => start + (sourceOf(kind, name) ?? now));
  if (process.env.UPDATE_DOCS && fresh !== read(path)) writeFileSync(path, fresh);
  expect(read(path)).toBe(fresh);
}

/** Gives a function that holds one of a page's responses to a real answer, or to a text, and gives the answer's status. */
export const pageAt =
  (path: string) =>
  (name: string, { origin }: { origin: string }, answer: { json?: unknown; status?: number } | string) => {
    const local = (text: string) => text.replaceAll(origin, 'http://localhost:3000');
    const text =
      typeof answer === 'string' ? local(answer) : compactJson(JSON.parse(local(JSON.stringify(answer.json))));
    expect(read(path)).toContain(`<!-- response: ${name} -->`);
    holdTo(path, (kind, each) => (kind === 'response' && each === name ? `${text.trimEnd()}\n` : undefined));
    return typeof answer === 'string' ? undefined : answer.status;
  };
