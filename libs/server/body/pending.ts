import { UnsupportedMediaTypeException } from '@nestjs/common';
import { MEDIA_TYPES } from '../../wire/index.js';
import type { Exchange } from '../exchange/exchange.js';
import type { Intake, Unrouted } from '../exchange/intake.js';
import type { Route } from '../model/model.js';
import { isJson, isUtf8 } from './content-type.js';
import { accepts, drainAfterReply, readsByItself } from './intake.js';
import { peekBytes } from './stream.js';

/** An Express request whose body Halyard has looked at before the router has chosen its route. */
export type Pending = Exchange & { intake: Intake & { unrouted: Unrouted } };

export const notReadInTime = (type: string): Error =>
  new UnsupportedMediaTypeException(`This URL cannot take this ${type} body. Send ${MEDIA_TYPES.json} in UTF-8.`);

/** JSON that a parser for plain JSON would pass by or refuse. */
export const isOtherJson = (intake: Intake): boolean =>
  isJson(intake.type) && (intake.type !== MEDIA_TYPES.json || !isUtf8(intake));

/** Whether the route will ignore the body, or refuse it after the guards. */
export const hasNoUseFor = (route: Route | undefined, intake: Intake): boolean =>
  route !== undefined && (readsByItself(route) ? intake.isEmpty === true : !accepts(route, intake));

/** Whether there is anything to undo, should the request not be for a `@Hal` route. */
export const isTouched = ({ shownAsJson, without, parserError }: Unrouted): boolean =>
  Boolean(shownAsJson ?? without ?? parserError);

export function peekAt(exchange: Pending, limit: number): ReturnType<typeof peekBytes> {
  drainAfterReply(exchange, exchange.intake);
  return peekBytes(exchange.intake.stream, exchange.request.headers['content-encoding'], limit);
}
