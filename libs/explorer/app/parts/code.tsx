import { memo, type ReactNode } from 'react';
import { indent } from '../indent.js';
import { Anchor } from './anchor.js';

const LINES_PER_BLOCK = 200;
const MAX_COLOURED_LINES = 4000;
const MEMBER = /^(\s*)(?:("[^"\\]*(?:\\.[^"\\]*)*")(: ))?(.*?)(,?)$/s;
const URL_MEMBERS = ['"href"', '"$schema"', '"$ref"', '"describedby"'];

function colouredLine(line: string, index: number, base?: string): ReactNode {
  const [, space, name, colon, value, comma] = MEMBER.exec(line)!;
  const isUrl = base && URL_MEMBERS.includes(name) && /^"[^#{\\][^{\\]*"$/.test(value);
  const kind = value.startsWith('"') ? 'string' : /^[\w-]/.test(value) ? 'literal' : undefined;
  return (
    <span key={index}>
      {space}
      {name && <span className="name">{name}</span>}
      {colon}
      <span className={kind}>
        {isUrl ? (
          <Anchor href={value.slice(1, -1)} base={base}>
            {value}
          </Anchor>
        ) : (
          value
        )}
      </span>
      {`${comma}\n`}
    </span>
  );
}

interface CodeProps {
  text: string;
  isJson: boolean;
  /** With it, URLs in JSON become links. */
  base?: string;
}

/** Text in blocks, of which the browser lays out only those in view. */
export const Code = memo(function Code({ text, isJson, base }: CodeProps): ReactNode {
  const lines = (isJson ? indent(text) : text).split('\n');
  const blocks = Array.from({ length: Math.ceil(lines.length / LINES_PER_BLOCK) }, (_, index) =>
    lines.slice(index * LINES_PER_BLOCK, (index + 1) * LINES_PER_BLOCK),
  );
  return (
    <pre className="code">
      {blocks.map((block, index) => (
        <code key={index} className={index ? 'later' : undefined}>
          {isJson && index * LINES_PER_BLOCK < MAX_COLOURED_LINES
            ? block.map((line, number) => colouredLine(line, number, base))
            : `${block.join('\n')}\n`}
        </code>
      ))}
    </pre>
  );
});
