import Negotiator from 'negotiator';
import {
  isRecord,
  mapSubschemas,
  memoized,
  notesIn,
  withNotes,
  type JsonSchema,
  type Link,
  type Problem,
  type Translate,
  type Violation,
} from '../../wire/index.js';
import type { Api } from '../model/model.js';
import { peek, type HttpRequest } from '../nest/read/http.js';
import { BoundedCache } from './bounded-cache.js';
import { warnOnce } from './log-once.js';

type Rule = Omit<Parameters<Translate>[1], 'language'>;

/** `value` with those of its members changed that it has. */
function withChanged<T extends object>(value: T, names: (keyof T)[], change: (member: never) => unknown): T {
  const result = { ...value };
  for (const name of names) if (value[name] !== undefined) result[name] = change(value[name] as never) as never;
  return result;
}

/** One of the application's languages, and what people read in it. */
export class Language {
  readonly headers: Record<string, string>;
  /** For a schema that is the same on every request. */
  readonly fixedSchema = memoized((schema: JsonSchema) => this.schema(schema));

  constructor(
    readonly tag: string,
    private readonly translate: Translate | undefined,
  ) {
    this.headers = { 'content-language': tag, vary: 'Accept, Accept-Language' };
  }

  /** A fault in `translate` must not turn a write that has been done, or an error's own answer, into a 500. */
  text(text: string, rule?: Rule): string {
    const { tag: language, translate } = this;
    if (!translate || typeof text !== 'string' || !text) return text;
    let fault: string;
    try {
      const given: unknown = translate(text, { language, ...rule });
      if (typeof given === 'string' || given === undefined || given === null) return given || text;
      if (given instanceof Promise) given.catch(() => undefined);
      fault = `gave ${given instanceof Promise ? 'a promise' : `no text but a ${typeof given}`}`;
    } catch (error) {
      fault = `threw ${String(error)}`;
    }
    const asked = rule?.rule ? `the rule ${rule.rule}` : JSON.stringify(text);
    warnOnce(
      this,
      `translate ${fault} for ${asked} in ${language}, so the text is kept. Return a string at once, or undefined.`,
      fault.slice(0, 5),
    );
    return text;
  }

  /** Translates the author's text and Halyard's notes one by one. The notes keep their wording, which forms parse. */
  private description(description: string): string {
    const { rest, patternMessage, names, maxBytes } = notesIn(description);
    const whole = this.text(rest);
    const paragraphs =
      whole === rest && rest.includes('\n\n') ? rest.split('\n\n').map((each) => this.text(each)) : [whole];
    return withNotes(paragraphs.join('\n\n'), {
      patternMessage: patternMessage && this.text(patternMessage),
      names: names?.map(([value, name]) => [value, this.text(name)]),
      maxBytes,
    });
  }

  schema(schema: JsonSchema): JsonSchema {
    const { title, description } = schema;
    return {
      ...mapSubschemas(schema, (each) => this.schema(each)),
      ...(typeof title === 'string' && { title: this.text(title) }),
      ...(typeof description === 'string' && { description: this.description(description) }),
    };
  }

  link<T extends Partial<Link>>(link: T): T {
    const worded = withChanged(link, ['title', 'description'], (text) => this.text(text));
    return withChanged(worded, ['body', 'query'], (schema) => (isRecord(schema) ? this.schema(schema) : schema));
  }

  problem(problem: Problem): Problem {
    // An application's own problem may hold anything under `errors`.
    const violation = (each: Violation): unknown =>
      isRecord(each)
        ? withChanged(each, ['detail'], (text) => this.text(text, { rule: each.rule, args: each.args }))
        : each;
    const worded = withChanged(problem, ['title', 'detail'], (text) => this.text(text));
    return withChanged(worded, ['errors'], (errors: Violation[]) =>
      Array.isArray(errors) ? errors.map(violation) : errors,
    );
  }
}

const choosersOf = memoized(({ settings: { languages, translate } }: Api): ((accept: string) => Language) => {
  const all = languages!.map((tag) => new Language(tag, translate));
  const known = new BoundedCache<Language>(64);
  return (accept) =>
    known.get(accept, () => {
      const tag = new Negotiator({ headers: { 'accept-language': accept } }).language(languages);
      return all.find((each) => each.tag === tag) ?? all[0];
    });
});

/** Undefined where the application has no `languages`. */
export const languageOf = (api: Api, request: HttpRequest): Language | undefined =>
  api.settings.languages && choosersOf(api)(peek(request, 'headers')['accept-language'] || '*');
