import { readdirSync, readFileSync } from 'node:fs';

export const PAGES = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

/** A file, or with `path#name` one region of it, without the lines that mark regions. */
export function excerpt(reference: string): string {
  const [path, region] = reference.split('#');
  const text = readFileSync(path, 'utf8').replaceAll('\r\n', '\n');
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

/** The page with each code block that follows `<!-- source -->` made anew from that source. */
export function refreshed(page: string, sourceOf: (source: string) => string): string {
  const marked = /(<!-- ((?:file|response): \S+) -->\n+(?:<!-- prettier-ignore -->\n)?```\w*\n)[^]*?(?=```)/g;
  return page.replace(marked, (_block, start, source) => start + sourceOf(source));
}
