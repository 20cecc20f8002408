import { AsyncLocalStorage } from 'node:async_hooks';
import pg from 'pg';
import type { Issue, Person, Project, Role } from './records.js';

const PERSON = 'id, name, email, "timeZone", active';

const byId = <T extends { id: number }>(rows: T[]): Map<number, T> => new Map(rows.map((row) => [row.id, row]));

/** Every query of the tracker. Each method sends one statement. */
export class Store {
  private readonly pool: pg.Pool;
  private readonly transaction = new AsyncLocalStorage<pg.PoolClient>();

  constructor(connectionString: string) {
    this.pool = new pg.Pool({ connectionString, idleTimeoutMillis: 0 });
  }

  async onApplicationShutdown(): Promise<void> {
    if (!this.pool.ending) await this.pool.end();
  }

  async inTransaction<T>(work: () => Promise<T>): Promise<T> {
    const client = await this.pool.connect();
    try {
      await client.query('BEGIN');
      const result = await this.transaction.run(client, work);
      await client.query('COMMIT');
      return result;
    } catch (error) {
      await client.query('ROLLBACK');
      throw error;
    } finally {
      client.release();
    }
  }

  async personWith(token: string): Promise<Person | undefined> {
    return (await this.rows<Person>(`SELECT ${PERSON} FROM people WHERE token = $1`, token))[0];
  }

  issuesFor(personId: number, count: number): Promise<Issue[]> {
    const visible = 'issues JOIN members USING ("projectId") WHERE "personId" = $1';
    return this.rows(`SELECT issues.* FROM ${visible} ORDER BY id LIMIT $2`, personId, count);
  }

  async issue(id: number): Promise<Issue | undefined> {
    return (await this.rows<Issue>('SELECT * FROM issues WHERE id = $1', id))[0];
  }

  async people(ids: number[]): Promise<Map<number, Person>> {
    return byId(await this.rows<Person>(`SELECT ${PERSON} FROM people WHERE id = ANY($1)`, ids));
  }

  async projects(ids: number[]): Promise<Map<number, Project>> {
    return byId(await this.rows<Project>('SELECT * FROM projects WHERE id = ANY($1)', ids));
  }

  async roles(personId: number, projectIds: number[]): Promise<Map<number, Role>> {
    const sql = 'SELECT "projectId", role FROM members WHERE "personId" = $1 AND "projectId" = ANY($2)';
    const rows = await this.rows<{ projectId: number; role: Role }>(sql, personId, projectIds);
    return new Map(rows.map(({ projectId, role }) => [projectId, role]));
  }

  async locks(issueIds: number[]): Promise<Map<number, true>> {
    const rows = await this.rows<{ issueId: number }>(
      'SELECT "issueId" FROM locks WHERE "issueId" = ANY($1)',
      issueIds,
    );
    return new Map(rows.map(({ issueId }) => [issueId, true]));
  }

  private async rows<T>(sql: string, ...values: unknown[]): Promise<T[]> {
    return (await (this.transaction.getStore() ?? this.pool).query(sql, values)).rows;
  }
}
