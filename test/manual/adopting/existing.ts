// What the API had before Halyard, with classes or with zod.
import {
  ForbiddenException,
  Injectable,
  NotFoundException,
  type CallHandler,
  type ExecutionContext,
  type NestInterceptor,
} from '@nestjs/common';
import { PassportStrategy } from '@nestjs/passport';
import type { Request } from 'express';
import { Strategy } from 'passport-http-bearer';
import { map, type Observable } from 'rxjs';

export interface Row {
  id: number;
  title: string;
  status: 'draft' | 'published';
  editorNote: string;
}

@Injectable()
export class Articles {
  private rows: Row[] = [{ id: 1, title: 'Reefing early', status: 'published', editorNote: 'Check the figures' }];
  private lastId = 1;

  findAll(page: number): { rows: Row[]; total: number } {
    return { rows: this.rows.slice((page - 1) * 20, page * 20), total: this.rows.length };
  }

  findOne(id: number): Row {
    const row = this.rows.find((each) => each.id === id);
    if (!row) throw new NotFoundException();
    return row;
  }

  create(fields: Pick<Row, 'title' | 'status'>): Row {
    this.rows.push({ id: ++this.lastId, editorNote: '', ...fields });
    return this.findOne(this.lastId);
  }

  update(id: number, changes: Partial<Row>): Row {
    return Object.assign(this.findOne(id), changes);
  }

  remove(id: number): void {
    this.rows = this.rows.filter((row) => row.id !== id);
  }
}

@Injectable()
export class BearerStrategy extends PassportStrategy(Strategy) {
  validate(token: string): object | undefined {
    return ['author', 'staff'].includes(token) ? { role: token } : undefined;
  }
}

export const isStaff = (request: Request): boolean => request.headers.authorization === 'Bearer staff';

export function staffOnly(request: Request, _response: unknown, next: (error?: Error) => void): void {
  next(isStaff(request) ? undefined : new ForbiddenException());
}

export class Envelope implements NestInterceptor {
  intercept(_context: ExecutionContext, next: CallHandler): Observable<unknown> {
    return next.handle().pipe(map((data: unknown) => ({ data })));
  }
}
