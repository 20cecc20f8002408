import { printable } from '../terminal.js';

const NEEDLESS_BRACKETS = /^([\w$]+\??: )\(([^()]*)\)$/;

/** Indents code that has one member on each line. A line of a comment starts with a star, whatever its text. */
export function laidOut(code: string): string[] {
  const lines = code.replace(/^\/\*\*\n \* (.*)\n \*\/$/gm, '/** $1 */').split('\n');
  let depth = 0;
  return lines.map((raw) => {
    // In a string, the escape of a control character means that character.
    const line = printable(raw).trimEnd().replace(NEEDLESS_BRACKETS, '$1$2');
    const isComment = /^(\/[/*]| \*)/.test(line);
    if (line.startsWith('}')) depth--;
    const indent = line ? '  '.repeat(depth) : '';
    if (isComment || !line) return indent + line;
    if (line.endsWith('{')) depth++;
    const endsMember = !line.endsWith('{') && (depth > 0 || line !== '}');
    return indent + line + (endsMember ? ';' : '');
  });
}
