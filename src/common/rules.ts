import { applyDecorators } from '@nestjs/common';
import { IsInt, IsString, Matches, Max, MaxLength, Min, MinLength } from 'class-validator';
import { Widget } from 'nestjs-halyard';

/** The largest value of PostgreSQL's `integer`. Comparing such a column with more is an error there. */
export const MAX_ID = 2 ** 31 - 1;

export const IsBetween = (min: number, max: number): PropertyDecorator => applyDecorators(IsInt(), Min(min), Max(max));

export const IsId = (): PropertyDecorator => IsBetween(1, MAX_ID);

/** PostgreSQL cannot store NUL, and UTF-8 cannot hold half of a surrogate pair. */
export const IsText = (maxLength: number): PropertyDecorator =>
  applyDecorators(
    IsString(),
    MaxLength(maxLength),
    // A message that is a function stays out of the schemas. No form needs to show this one.
    Matches(/^[^\0\ud800-\udfff]*$/u, { message: () => '$property must be well-formed text, with no NUL character' }),
  );

export const IsFilled = (maxLength: number): PropertyDecorator => applyDecorators(IsText(maxLength), MinLength(1));

export const IsAddress = (): PropertyDecorator => applyDecorators(IsFilled(500), Widget('textarea'));
