import { Logger } from '@nestjs/common';
import { onConcealed } from '../../schema/index.js';
import { memoized } from '../../wire/index.js';

const logger = new Logger('Halyard');
const loggedOf = memoized((_subject: object) => new Set<string>());

/** For what only a request can show, and every later one would show again. Once for each topic of a subject. */
export function warnOnce(subject: object, message: string, topic = message): undefined {
  if (loggedOf(subject).has(topic)) return;
  loggedOf(subject).add(topic);
  logger.warn(message);
}

onConcealed(warnOnce);
