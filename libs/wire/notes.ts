// What a form needs and no standard keyword holds. Each is a paragraph of a `description`, so that people can read it
// too, a strict validator takes it, and a change to it is one of wording.

export interface Notes {
  /** What the server says of a value that breaks the `pattern` beside it. */
  patternMessage?: string;
  /** The name of each number in an `enum`. */
  names?: [value: number, name: string][];
  /** The size of the largest file. */
  maxBytes?: number;
}

const PATTERN_MESSAGE = /^If it does not match the pattern: (.+)$/;
const NAMES = /^Values: ((?:-?[\d.]+ = [^,=]+, )*-?[\d.]+ = [^,=]+)\.$/;
const MAX_BYTES = /^At most (\d+) bytes\.$/;

export function withNotes(description: string | undefined, { patternMessage, names, maxBytes }: Notes): string {
  const paragraphs = [
    description,
    patternMessage && `If it does not match the pattern: ${patternMessage.replace(/\s+/g, ' ').trim()}`,
    names && `Values: ${names.map(([value, name]) => `${value} = ${name.replace(/[\s,=]+/g, ' ')}`).join(', ')}.`,
    maxBytes !== undefined && `At most ${maxBytes} bytes.`,
  ];
  return paragraphs.filter(Boolean).join('\n\n');
}

/** The notes in a description, and what is left of it. */
export function notesIn(description: string): Notes & { rest: string } {
  const paragraphs = description.split('\n\n');
  const forms = [PATTERN_MESSAGE, NAMES, MAX_BYTES];
  const [patternMessage, names, maxBytes] = forms.map((form) =>
    paragraphs.map((paragraph) => form.exec(paragraph)?.[1]).find(Boolean),
  );
  return {
    patternMessage,
    names: names?.split(', ').map((pair) => [parseFloat(pair), pair.split(' = ')[1]]),
    maxBytes: maxBytes ? Number(maxBytes) : undefined,
    rest: paragraphs.filter((paragraph) => !forms.some((form) => form.test(paragraph))).join('\n\n'),
  };
}
