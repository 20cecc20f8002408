import { PreconditionFailedException } from '@nestjs/common';
import { IsDate, IsInt } from 'class-validator';
import { JSONSchema, LastModified, Revision, Term } from 'nestjs-halyard';
import { Column, PrimaryGeneratedColumn, type ObjectLiteral, type Repository } from 'typeorm';
import { INSTANT } from './columns.js';

// Each write here is one statement. `save` would open a transaction, and sql.js has one connection for all callers.

/** What every resource of the shop has. */
export abstract class Revised {
  @PrimaryGeneratedColumn()
  @IsInt()
  @JSONSchema({ title: 'ID' })
  id!: number;

  @Column('integer')
  @IsInt()
  @Revision({ inLinks: true })
  @JSONSchema({ title: 'Revision', description: 'Grows by one with each change.' })
  revision!: number;

  @Column(INSTANT)
  @IsDate()
  @LastModified()
  @Term('https://schema.org/dateModified')
  @JSONSchema({ title: 'Last changed' })
  updatedAt!: Date;
}

export async function insert<T extends Revised>(repository: Repository<T>, values: Partial<T>): Promise<T> {
  const row = Object.assign(repository.create(), { revision: 1, updatedAt: new Date() }, values);
  await (repository as Repository<ObjectLiteral>).insert(row);
  return row;
}

/**
 * Writes only if the row is still as it was loaded. The policies and `If-Match` were checked on that state, so the
 * revision in the WHERE makes check and write one step, however many processes share the database.
 */
export async function revise<T extends Revised>(repository: Repository<T>, row: T, changes: Partial<T>): Promise<T> {
  const values = { ...changes, revision: row.revision + 1, updatedAt: new Date() };

  const where = { id: row.id, revision: row.revision };
  const { affected } = await (repository as Repository<ObjectLiteral>).update(where, values);
  if (affected !== 1) throw new PreconditionFailedException('Someone else changed it just now. Fetch it again.');
  return Object.assign(row, values);
}
