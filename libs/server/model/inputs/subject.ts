import { composed } from '../../../schema/index.js';
import type { JsonSchema } from '../../../wire/index.js';
import type { Argument } from '../../nest/read/arguments.js';
import type { PipeRole } from '../../nest/read/pipes.js';
import type { Draft } from '../draft.js';
import type { Route } from '../model.js';
import type { Input, Part } from './types.js';

/** What an argument accepts. */
export type Description = Omit<Input, 'argument' | 'key' | 'pipes' | 'hasUnknownPipe'>;

/** An argument, and what is known of the pipes on its way. */
export interface Subject {
  draft: Draft;
  route: Route;
  part: Part;
  argument: Argument | undefined;
  /** The pipes before the first unknown one, which could change the value that the rest see. */
  roles: PipeRole[];
  unknownPipe: string | undefined;
  /** nestjs-zod's pipe is among the unknown ones. */
  hasZodPipe: boolean;
}

export const listSchema = (item: JsonSchema): JsonSchema =>
  composed((place) => ({ type: 'array', items: place('item', item) }));

/** Describes an input that Halyard cannot tell, and warns of it. */
export function open({ draft, route, part }: Subject, schema: JsonSchema, why: string, fix: string): Description {
  draft.findings.warn('open-schema', route.name, `its ${part} has an open schema, because ${why}.`, fix);
  return { schema, required: false, validations: [], open: true };
}

/** As `open`, for an input that no known pipe validates. */
export function unchecked(subject: Subject, schema: JsonSchema): Description {
  return subject.unknownPipe
    ? open(
        subject,
        schema,
        `Halyard does not know what ${subject.unknownPipe} accepts`,
        "Put a pipe of Nest's before it, or state a body with @Action({ body }).",
      )
    : open(subject, schema, 'nothing validates it', 'Add a pipe, or leave the validation option on.');
}
