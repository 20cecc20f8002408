import { ServiceUnavailableException } from '@nestjs/common';
import type { Client, DatabaseError } from 'pg';
import { QueryFailedError, type DataSource, type QueryRunner } from 'typeorm';

/** PostgreSQL's classes of error for a lost connection, a lack of resources, and a shutdown. */
const OUTAGE = /^(08|53|57)/;

function unavailable(cause: Error): ServiceUnavailableException {
  const why = cause.message || (cause as NodeJS.ErrnoException).code;
  return new ServiceUnavailableException(`The database does not answer: ${why}`, { cause });
}

/** An error with no severity comes from the connection, and not from the server. */
function isOutage(error: unknown, runner: QueryRunner): boolean {
  if (!(error instanceof QueryFailedError)) return runner.isReleased;
  const { severity, code = '' } = error.driverError as DatabaseError;
  return severity === undefined || OUTAGE.test(code);
}

async function withinDeadline<T>(runner: QueryRunner, timeoutMs: number, query: () => Promise<T>): Promise<T> {
  const connection = (await runner.connect().catch((error: Error) => Promise.reject(unavailable(error)))) as Client;
  // The driver's own `query_timeout` would put the connection back in the pool, perhaps inside a transaction that
  // nobody commits. The next caller's write would then be lost.
  const timer = setTimeout(() => void connection.end(), timeoutMs);
  try {
    return await query();
  } catch (error) {
    throw isOutage(error, runner) ? unavailable(error as Error) : error;
  } finally {
    clearTimeout(timer);
  }
}

/** From now on, a query that PostgreSQL does not answer in time is a 503, wherever it is made: in a guard too. */
export function setDeadline(database: DataSource, timeoutMs: number): void {
  const createQueryRunner = database.createQueryRunner.bind(database);
  database.createQueryRunner = (mode): QueryRunner => {
    const runner = createQueryRunner(mode);
    const query = runner.query.bind(runner) as (...args: unknown[]) => Promise<never>;
    runner.query = (...args: unknown[]): Promise<never> => withinDeadline(runner, timeoutMs, () => query(...args));
    return runner;
  };
}
