import type { Ajv2020 } from 'ajv/dist/2020.js';
import { isRecord, pathOf, pointerTo, type JsonSchema } from '../../../wire/index.js';
import { canonical, roleOf, type Role } from '../canonical.js';
import { brief, own, type JsonObject } from '../json.js';
import { lenientAjv } from '../lenient-ajv.js';
import { ANNOTATIONS } from './keywords.js';

export type Schema = JsonSchema | boolean;

/** One self-contained schema, and what can be asked about the schemas inside it. */
export class SchemaDocument {
  private readonly paths = new Map<unknown, string[]>();
  private ajv?: Ajv2020;

  constructor(readonly root: JsonSchema) {
    this.index(root, []);
  }

  pointerOf(schema: JsonSchema): string {
    return pointerTo(this.paths.get(schema) ?? []);
  }

  resolve(ref: string): Schema {
    const step = (parent: unknown, key: string): unknown => own(parent as JsonObject | undefined, key);
    const target = /^#(\/|$)/.test(ref) ? pathOf(ref).reduce(step, this.root) : undefined;
    if (typeof target === 'boolean' || isRecord(target)) return target;
    throw new Error(`the $ref ${brief(ref)} does not lead into the schema`);
  }

  accepts(schema: Schema, value: unknown): boolean {
    if (typeof schema === 'boolean') return schema;
    this.ajv ??= lenientAjv({ validateSchema: false, meta: false }).addSchema(this.root, 'document');
    return this.ajv.validate(`document${this.pointerOf(schema)}`, value);
  }

  /** A text that schemas share if they have the same rules, whatever their annotations and the names in `$defs`. */
  fingerprint(schema: Schema): string {
    const reached = [schema];
    const rules = (value: unknown, role: Role): unknown => {
      if (Array.isArray(value)) return value.map((member) => rules(member, roleOf(role, '')));
      if (!isRecord(value) || role === 'data') return value;
      const keys = Object.keys(value).filter((key) => role !== 'schema' || !ANNOTATIONS.has(key));
      const member = (key: string): unknown =>
        role === 'schema' && key === '$ref' ? numberOf(value.$ref as string) : rules(value[key], roleOf(role, key));
      return Object.fromEntries(keys.sort().map((key) => [key, member(key)]));
    };
    const numberOf = (ref: string): number => {
      const target = this.resolve(ref);
      return reached.includes(target) ? reached.indexOf(target) : reached.push(target) - 1;
    };
    let text = '';
    for (const each of reached) text += canonical(rules(each, 'schema'), 'schema');
    return text;
  }

  private index(value: unknown, path: string[]): void {
    if (typeof value !== 'object' || value === null) return;
    this.paths.set(value, path);
    for (const [key, member] of Object.entries(value)) this.index(member, [...path, key]);
  }
}
