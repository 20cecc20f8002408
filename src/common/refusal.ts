import { BadRequestException } from '@nestjs/common';
import type { Violation } from 'nestjs-halyard';

/** For what only a handler can know of a body. With pointers, a form shows each error at its field. */
export const refusal = (errors: Violation[]): BadRequestException =>
  new BadRequestException({ title: 'Invalid request body', errors });
