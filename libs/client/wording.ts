import type { Translate, Violation } from '../wire/index.js';

/** Puts a client's own refusals into the language in which its server answers. */
export class Wording {
  private language = 'en';

  constructor(private readonly translate: Translate) {}

  /** Notes a response's language, for resources that came in no response of their own. */
  noteLanguageOf(response: Response | undefined): string {
    return (this.language = response?.headers.get('content-language')?.split(',')[0] ?? this.language);
  }

  text(text: string, response: Response | undefined, { rule, args }: Partial<Violation> = {}): string {
    return this.translate(text, { language: this.noteLanguageOf(response), rule, args }) || text;
  }
}

export const wordings = new WeakMap<object, Wording>();
