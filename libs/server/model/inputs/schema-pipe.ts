import { BadRequestException, type ArgumentMetadata, type PipeTransform } from '@nestjs/common';
import { declarationOf, parse, standardSchemaOf, stepsOf, type Class, type Issue } from '../../../schema/index.js';
import { addFirstPipe, hideType } from '../../nest/patch/enhancers.js';
import { argumentsOf } from '../../nest/read/arguments.js';
import { parsedClassOf, PARSES } from '../../nest/read/pipes.js';
import { isDto } from '../../nest/read/responses.js';
import type { NestRoute } from '../../nest/read/routes.js';
import { reportStandardProblems } from '../checks/schema-types.js';
import type { Draft } from '../draft.js';
import { TEXT_READER } from './convert.js';

/** More than a problem ever lists. */
const MOST_MESSAGES = 1000;

/** Parses an argument whose class comes from `SchemaType`. It belongs to every application that has the handler. */
export class SchemaPipe implements PipeTransform {
  readonly [PARSES]: Class;

  constructor(dto: Class) {
    this[PARSES] = dto;
  }

  exceptionFactory(issues: readonly Issue[]): BadRequestException {
    const messageOf = (issue: Issue): string => [stepsOf(issue).join('.'), issue.message].filter(Boolean).join(': ');
    return new BadRequestException(issues.slice(0, MOST_MESSAGES).map(messageOf));
  }

  async transform(value: unknown, { type }: ArgumentMetadata): Promise<unknown> {
    const schema = standardSchemaOf(this[PARSES])!;
    const parsed = await parse(schema, value ?? {}, { text: type === 'body' ? undefined : TEXT_READER, prunes: true });
    if (parsed.issues) throw this.exceptionFactory(parsed.issues);
    return parsed.value;
  }
}

/**
 * Has every argument of such a class parsed, also on a controller without `@Hal`, where it would else go unchecked.
 * Call this before anything reads the route's arguments.
 */
export function parseSchemaTypes({ application, findings }: Draft, route: NestRoute): void {
  for (const argument of argumentsOf(application, route)) {
    const { kind, metatype, pipes } = argument;
    if (kind !== 'body' && kind !== 'query' && kind !== 'param') continue;
    const parsed = pipes!.map(parsedClassOf).find(Boolean);
    const dto = parsed ?? metatype;
    if (!isDto(dto)) continue;
    reportStandardProblems(dto, findings);
    if (!declarationOf(dto)) continue;
    // A ValidationPipe would refuse or empty an object of a class that has no rules.
    hideType(route, argument);
    if (!parsed) addFirstPipe(route, argument, new SchemaPipe(dto));
  }
}
