import { Controller, Get, Param, type Type } from '@nestjs/common';
import { Hal, Self, type SelfOptions } from 'nestjs-halyard';

/** A controller with nothing but self. */
export function serving(
  dto: Type,
  path: string,
  find: (id: string) => unknown = () => undefined,
  self: SelfOptions = {},
  key?: string,
): Type {
  @Hal<any>(dto, { key })
  @Controller(path)
  class One {
    @Get(':id') @Self(self) findOne(@Param('id') id: string) {
      return find(id);
    }
  }
  return Object.defineProperty(One, 'name', { value: `${dto.name}Controller` });
}

export const linesWith = (lines: string[], text: string) => lines.filter((line) => line.includes(text));
