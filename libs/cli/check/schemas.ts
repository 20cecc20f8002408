import type { ValidateFunction } from 'ajv';
import { isRecord, MEDIA_TYPES, type JsonSchema } from '../../wire/index.js';
import { OutOfReach } from '../http.js';
import type { Site } from '../site.js';
import { OutOfTime } from '../time-limit.js';
import { isSuccess, settled, troubleWith } from './answers.js';
import { compileWithin } from './compile.js';
import { ajvFor, wellFormed } from './dialects.js';
import type { Notes } from './report.js';

const MAX_SCHEMAS = 2000;
const ACCEPT = `${MEDIA_TYPES.schema}, ${MEDIA_TYPES.json};q=0.9, */*;q=0.1`;

/** The failure of a schema that has been reported under its own URL. */
class Reported extends Error {}

/** Fetches and compiles each schema once, and notes what is wrong with it. */
export class SchemaChecker {
  private readonly documents = new Map<string, Promise<JsonSchema>>();
  private readonly validators = new Map<string, Promise<ValidateFunction | undefined>>();
  private readonly tooSlow = new Set<ValidateFunction>();

  constructor(
    private readonly site: Site,
    private readonly notes: Notes,
    private readonly otherOrigins: string[],
  ) {}

  /** `mayBeProse` is for a `describedby` header, which can as well lead to a page for people. */
  at(url: string, mayBeProse = false): Promise<ValidateFunction | undefined> {
    return this.compile(url, url, 'The schema', async () => {
      const { $schema } = await this.load(url.split('#')[0], mayBeProse);
      return { $schema, $ref: url };
    });
  }

  /** A link's `body` or `query`, found in the document at `base`. */
  inLink(schema: unknown, base: string, subject: string): Promise<ValidateFunction | undefined> {
    const ref = isRecord(schema) && Object.keys(schema).length === 1 ? schema.$ref : undefined;
    const url = typeof ref === 'string' && !ref.startsWith('#') && this.site.locate(ref, base);
    if (url) return this.at(url);
    const text = JSON.stringify(schema);
    const key = /"\$ref":"(?!#|https?:)/.test(text) ? base + text : text;
    return this.compile(key, base, subject, () => ({ $id: base, ...asSchema(schema) }));
  }

  private compile(
    key: string,
    url: string,
    subject: string,
    source: () => JsonSchema | Promise<JsonSchema>,
  ): Promise<ValidateFunction | undefined> {
    const loadSchema = async (ref: string): Promise<JsonSchema> =>
      this.wellFormed(await this.load(this.site.locate(ref, url) ?? ref, false));
    const build = async (): Promise<ValidateFunction> => {
      const schema = await source();
      return compileWithin(this.site.budget, ajvFor(schema), this.wellFormed(schema), loadSchema).catch(
        (error: Error) => {
          throw error instanceof Reported || error instanceof OutOfTime
            ? error
            : new Error(`does not compile: ${error.message}`);
        },
      );
    };
    const validator = this.validators.get(key) ?? build().catch((error: Error) => this.note(url, subject, error));
    this.validators.set(key, validator);
    return validator;
  }

  /** A schema as it is served. */
  load(url: string, mayBeProse: boolean): Promise<JsonSchema> {
    const document =
      this.documents.get(url) ??
      this.fetch(url, mayBeProse).catch((error: Error) => {
        this.note(url, 'The schema', error);
        throw new Reported();
      });
    this.documents.set(url, document);
    return document;
  }

  private async fetch(url: string, mayBeProse: boolean): Promise<JsonSchema> {
    if (this.documents.size >= MAX_SCHEMAS) throw new OutOfReach(`is beyond the limit of ${MAX_SCHEMAS} schemas`);
    const answer = await settled(this.site.ask(url, { accept: ACCEPT, otherOrigins: this.otherOrigins }));
    if (!isSuccess(answer)) {
      const { why, isFault } = troubleWith(answer, this.site);
      throw isFault ? new Error(why) : new OutOfReach(why);
    }
    const { json, malformed, headers } = answer;
    if (malformed && mayBeProse && !headers.get('content-type')?.includes('json')) throw new OutOfReach('is not JSON');
    if (malformed) throw new Error(`is not JSON (${malformed})`);

    this.notes.counts.schemas++;
    const uncached = whyUncached(headers);
    if (uncached) this.notes.find('uncached-schema', url, `The schema is served ${uncached}.`);
    const schema = asSchema(json);
    this.wellFormed(schema);
    return schema;
  }

  private wellFormed(schema: JsonSchema): JsonSchema {
    return wellFormed(schema, this.site.budget);
  }

  /** Whether a value passes. Undefined if the validator runs out of time, now or on an earlier value. */
  apply(validate: ValidateFunction, value: unknown): boolean | undefined {
    if (this.tooSlow.has(validate)) return undefined;
    try {
      return this.site.budget.step(() => validate(value));
    } catch (error) {
      if (!(error instanceof OutOfTime)) throw error;
      this.tooSlow.add(validate);
      return undefined;
    }
  }

  private note(url: string, subject: string, error: Error): undefined {
    const message = `${subject} ${error.message}${error instanceof OutOfTime ? ' to compile' : ''}.`;
    if (error instanceof OutOfReach) this.notes.skip(url, message);
    else if (!(error instanceof Reported)) this.notes.find('broken-schema', url, message);
  }
}

function asSchema(value: unknown): JsonSchema {
  if (typeof value === 'boolean') return value ? {} : { not: {} };
  if (isRecord(value)) return value;
  throw new Error('is not a valid schema: it must be an object');
}

/** A schema counts as cached if a client can keep it for a while, or can ask whether it has changed. */
function whyUncached(headers: Headers): string | undefined {
  const control = headers.get('cache-control') ?? '';
  if (/\bno-store\b/i.test(control)) return 'with Cache-Control: no-store';
  if (headers.has('etag') || headers.has('last-modified')) return undefined;
  const maxAge = /\bmax-age="?(\d+)/i.exec(control)?.[1];
  const isFresh = maxAge ? Number(maxAge) > 0 : Date.parse(headers.get('expires') ?? '') > Date.now();
  return isFresh && !/\bno-cache\b/i.test(control) ? undefined : 'with no lifetime (max-age) and no ETag';
}
