/** Gives a text in a language, or `undefined` to keep it. A violation also comes with its `rule` and `args`. */
export type Translate = (
  text: string,
  context: { language: string; rule?: string; args?: unknown[] },
) => string | undefined;
