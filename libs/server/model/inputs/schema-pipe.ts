import { BadRequestException, type ArgumentMetadata, type PipeTransform } from '@nestjs/common';
import { declarationOf, parseAs, stepsOf, type Class, type Issue } from '../../../schema/index.js';
import { declaredOnHandler } from '../../api/declarations.js';
import { addFirstPipe, hideType } from '../../nest/patch/enhancers.js';
import { argumentsOf, type Argument } from '../../nest/read/arguments.js';
import { parsedClassOf, PARSES } from '../../nest/read/pipes.js';
import { isDto } from '../../nest/read/responses.js';
import type { NestRoute } from '../../nest/read/routes.js';
import { reportStandardProblems } from '../checks/schema-types.js';
import type { Draft } from '../draft.js';
import { TEXT_READER } from './convert.js';

/** More than a problem ever lists. */
const MOST_MESSAGES = 1000;

/** Parses an argument whose class comes from `SchemaType`. It holds no settings, since applications in one process share it. */
class SchemaPipe implements PipeTransform {
  readonly [PARSES]: Class | [Class];

  constructor(type: Class | [Class]) {
    this[PARSES] = type;
  }

  exceptionFactory(issues: readonly Issue[]): BadRequestException {
    const messageOf = (issue: Issue): string => [stepsOf(issue).join('.'), issue.message].filter(Boolean).join(': ');
    return new BadRequestException(issues.slice(0, MOST_MESSAGES).map(messageOf));
  }

  async transform(value: unknown, { type }: ArgumentMetadata): Promise<unknown> {
    const parsed = await parseAs(this[PARSES], value, type === 'body' ? undefined : TEXT_READER);
    if (parsed.issues) throw this.exceptionFactory(parsed.issues);
    return parsed.value;
  }
}

/** `@Action({ body })` says what reflection cannot tell of the whole body. */
function typeOf({ kind, key, metatype }: Argument, { controller, handlerName }: NestRoute): unknown {
  if (isDto(metatype) || kind !== 'body' || key !== undefined) return metatype;
  return declaredOnHandler(controller, handlerName).action?.body;
}

/**
 * Has every argument of such a class parsed, also on a controller without `@Hal`, where it would else go unchecked.
 * Call this before anything reads the route's arguments.
 */
export function parseSchemaTypes({ application, findings }: Draft, route: NestRoute): void {
  for (const argument of argumentsOf(application, route)) {
    const { kind, pipes } = argument;
    if (kind !== 'body' && kind !== 'query' && kind !== 'param') continue;
    const parsed = pipes!.map(parsedClassOf).find(Boolean);
    const type = parsed ?? typeOf(argument, route);
    const [dto] = [type].flat();
    if (!isDto(dto)) continue;
    reportStandardProblems(dto, findings);
    if (!declarationOf(dto)) continue;
    // A ValidationPipe would refuse or empty an object of a class that has no rules.
    hideType(route, argument);
    if (!parsed) addFirstPipe(route, argument, new SchemaPipe(Array.isArray(type) ? [dto] : dto));
  }
}
