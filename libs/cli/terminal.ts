const PROGRESS_EVERY = 25;

/** What a server says stays text: it can neither steer the terminal nor start a line of its own. */
export const printable = (text: string): string =>
  text.replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu, (character) =>
    /[\t\n\r]/.test(character) ? ' ' : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

export const warn = (text: string): void => void process.stderr.write(`${printable(text)}\n`);

/** On stderr: one line that rewrites itself on a terminal, and a line now and then in a log. */
export function startProgress(): { show: (method: string, url: string) => void; end: () => void } {
  const { stderr } = process;
  const clear = '\r\x1b[K';
  let count = 0;
  return {
    show(method, url) {
      const line = printable(`[${++count}] ${method} ${url}`);
      if (stderr.isTTY) stderr.write(clear + line.slice(0, (stderr.columns || 80) - 1));
      else if (count % PROGRESS_EVERY === 1) stderr.write(`${line}\n`);
    },
    end() {
      if (stderr.isTTY) stderr.write(clear);
    },
  };
}
