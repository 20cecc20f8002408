import { declarationOf, hasSchemaTypes, inputFields, standardProblemsOf, type Class } from '../../../schema/index.js';
import type { Findings } from '../findings.js';

export const BARE_SCHEMA = 'was given a schema, where it needs a class for its name.';
export const wrapIt = (use: string): string => `Write class Dto extends SchemaType(schema) {}, and ${use}.`;

/** For a class that comes in, and those inside it. */
export function reportStandardProblems(dto: Class, findings: Findings): void {
  const classes = new Set([dto]);
  for (const holder of classes) {
    for (const problem of standardProblemsOf(holder, 'input')) findings.problem(...problem);
    for (const { property, nested } of hasSchemaTypes() ? inputFields(holder) : []) {
      for (const inner of nested) {
        classes.add(inner);
        if (!declarationOf(inner)) continue;
        findings.problem(
          `${holder.name}.${property}`,
          `class-validator knows no rules of ${inner.name}, so nothing would validate it.`,
          `Make ${holder.name} a SchemaType too, with ${inner.name}.schema inside.`,
        );
      }
    }
  }
}
