import type { JsonSchema } from '../../wire/index.js';
import { classAnnotation, propertyAnnotations } from '../annotations.js';
import type { Class } from '../class.js';
import { among, fitted, freeName, isUnsatisfiable, listing, meet, refTo, union } from '../compose/index.js';
import type { Converters } from '../rules/index.js';
import { titleOf } from '../title.js';
import type { ValidationOptions } from './input-field.js';
import { rootStage, type Stage, type PropertyStage } from './journey.js';
import { objectSchema } from './object-schema.js';
import { readingOf } from './reading.js';
import { isCollection, type Discriminator } from './target.js';
import { Untyped } from './transformer.js';

/** What a discriminator adds to the schema of one of its classes. */
interface Tag {
  discriminator: Discriminator;
  /** Undefined for the class that is used when no name matches. */
  name?: string;
}

interface Entry {
  stages: Stage[];
  tag?: Tag;
  /** Undefined while it is being written. */
  schema?: JsonSchema;
  /** Its name under `$defs`, once it has turned out to be recursive. */
  name?: string;
}

function stageOf({ target, options, rules, serialised }: PropertyStage, dto = target.type): Stage {
  const validates = Boolean(rules?.nested) && !target.dynamic && !isCollection(dto);
  return { reading: readingOf(dto ?? Untyped, options), validates, serialised };
}

/** A later pipe that no longer finds the discriminator falls back on the base class. */
function stagesOfSubtype(steps: PropertyStage[], { property, kept }: Discriminator, subtype: Class): Stage[] {
  let tagged = true;
  return steps.map((step) => {
    const stage = stageOf(step, tagged ? subtype : step.target.type);
    const stripped = stage.validates && step.options.whitelist && !stage.reading.members.get(property)?.rules;
    tagged &&= step.serialised || (kept && !stripped);
    return stage;
  });
}

function tagSchema({ discriminator: { property, subTypes }, name }: Tag): JsonSchema {
  if (name === undefined)
    return { properties: { [property]: { not: listing(subTypes.map((subType) => subType.name)) } } };
  return { properties: { [property]: { type: among([name]).type, const: name } }, required: [property] };
}

const isSame = (entry: Entry, stages: Stage[], tag?: Tag): boolean =>
  entry.tag?.name === tag?.name &&
  entry.tag?.discriminator.subTypes === tag?.discriminator.subTypes &&
  entry.stages.length === stages.length &&
  entry.stages.every((stage, at) =>
    Object.entries(stage).every(([key, value]) => value === stages[at][key as keyof Stage]),
  );

/** The self-contained schema of what passes these `ValidationPipe`s, run in turn. */
export function inputSchema(
  dto: Class,
  options: { validations: ValidationOptions[]; converters?: Converters },
): JsonSchema {
  if (!options.validations.length) return openSchema(dto);
  const entries: Entry[] = [];

  const write = (stages: Stage[], tag?: Tag): Entry => {
    const known = entries.find((entry) => isSame(entry, stages, tag));
    if (known && !known.schema) {
      known.name ??= freeName(stages[0].reading.dto.name || 'Object', (name) =>
        entries.some((entry) => entry.name === name),
      );
    }
    if (known) return known;
    const entry: Entry = { stages, tag };
    entries.push(entry);
    const droppedKey = tag && !tag.discriminator.kept ? tag.discriminator.property : undefined;
    const schema = objectSchema(stages, { converters: options.converters, nested }, droppedKey);
    entry.schema = tag ? fitted(meet({ title: titleOf(stages[0].reading.dto), ...schema }, tagSchema(tag))) : schema;
    return entry;
  };
  const placed = ({ name, schema = {} }: Entry): JsonSchema => (name === undefined ? schema : { $ref: refTo(name) });

  function nested(steps: PropertyStage[]): JsonSchema {
    const { discriminator, dynamic } = steps[0].target;
    if (dynamic && !discriminator) {
      return { type: 'object', description: 'Checked as a class that depends on the object (@Type, @ValidateNested).' };
    }
    const base = steps.map((step) => stageOf(step));
    if (!discriminator) return placed(write(base));
    const branches = discriminator.subTypes.map(({ name, value }) =>
      write(stagesOfSubtype(steps, discriminator, value), { discriminator, name }),
    );
    // Serialising an instance of the base class again throws.
    if (!steps.some(({ serialised }) => serialised)) branches.push(write(base, { discriminator }));
    return union(branches.filter(({ schema = {} }) => !isUnsatisfiable(schema)).map(placed));
  }

  const { schema } = write(options.validations.map((validation) => rootStage(readingOf(dto, validation))));
  const defs = entries.flatMap(({ name, schema = {} }) => (name === undefined ? [] : [[name, schema] as const]));
  // The root is written in place even when recursive, so that narrowing it leaves its descendants alone.
  return { title: titleOf(dto), ...schema, ...(defs.length ? { $defs: Object.fromEntries(defs) } : {}) };
}

/** For a body behind a pipe that we do not know: any object passes, and the properties are only annotated. */
export function openSchema(dto: Class): JsonSchema {
  const annotationOf = propertyAnnotations(dto);
  const members = [...readingOf(dto).members.values()].filter(({ read }) => read);
  const properties = Object.fromEntries(members.map(({ name, property }) => [name, annotationOf(property).notes]));
  return {
    title: titleOf(dto),
    ...classAnnotation(dto).notes,
    type: 'object',
    ...(members.length ? { properties } : {}),
  };
}
