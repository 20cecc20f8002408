import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { excerpt, holdTo, PAGES, read } from '../support/manual.js';

describe.each(PAGES)('%s', (path) => {
  it('shows the code that runs (UPDATE_DOCS=1 rewrites it)', () => {
    holdTo(path, (kind, name) => (kind === 'file' ? excerpt(name) : undefined));
  });

  it("shows only responses that its page's test gets", () => {
    const names = [...read(path).matchAll(/<!-- response: (\S+) -->/g)].map(([, name]) => name);
    const test = () => read(`test/manual/${basename(path, '.md').toLowerCase()}.spec.ts`);
    expect(names.filter((name) => !test().includes(name))).toEqual([]);
  });

  it('links only to files and headings that exist', () => {
    const anchorsIn = (file: string) =>
      [...read(file).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
        heading
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
    const prose = read(path).replace(/```[^]*?```|`[^`\n]*`/g, '');
    const targets = [...prose.matchAll(/\]\((?!https?:)([^)]+)\)/g)].map(([, target]) => target);
    const broken = targets.filter((target) => {
      const [name, anchor] = target.split('#');
      const file = name ? join(dirname(path), name) : path;
      return !existsSync(file) || (anchor !== undefined && !anchorsIn(file).includes(anchor));
    });
    expect(broken).toEqual([]);
  });
});

it('has every export in the reference', () => {
  const exported = [...read('libs/server/index.ts').matchAll(/\{([^}]*)\}/g)].flatMap(([, names]) =>
    names.replace(/\btype /g, '').match(/\w+/g)!,
  );
  const reference = read('docs/reference.md');
  expect(exported.filter((name) => !new RegExp(`\`@?${name}\\b`).test(reference))).toEqual([]);
});

it('takes nine in ten of its TypeScript blocks from files that run', () => {
  const manual = PAGES.map(read).join('\n');
  const fromFiles = manual.match(/<!-- file: \S+ -->\n+(<!-- prettier-ignore -->\n)?```tsx?\n/g).length;
  expect(fromFiles / manual.match(/```tsx?\n/g).length).toBeGreaterThanOrEqual(0.9);
});

it('leads from the README to every page', () => {
  expect(PAGES.slice(1).filter((page) => !read('README.md').includes(`(${page}`))).toEqual([]);
});
