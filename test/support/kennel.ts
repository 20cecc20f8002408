import { Body, Controller, Get, NotFoundException, Param, Patch, Post, Query } from '@nestjs/common';
import { IsDate, IsInt, IsOptional, IsString } from 'class-validator';
import { Action, Hal, LastModified } from 'nestjs-halyard';
import type { Answer } from './start.js';

export class Dog {
  @IsInt() id!: number;
  @IsString() name!: string;
  @IsDate() @LastModified() savedAt!: Date;
}

class DogChange {
  @IsOptional() @IsString() name?: string;
}

const rex = { id: 1, name: 'Rex', savedAt: new Date('2025-03-04T17:05:09.500Z') };

/** A controller for stories about URLs. Its one action is deprecated. */
export function kennel(
  deprecated: { since: string; sunset?: string; href: string } = { since: '2025-01-01', href: '/dogs' },
) {
  @Hal(Dog)
  @Controller('dogs')
  class Dogs {
    @Get() findAll(@Query('name') _name?: string) {
      return [rex];
    }
    @Get(':id') findOne(@Param('id') id: string) {
      if (id !== '1') throw new NotFoundException();
      return rex;
    }
    @Patch(':id') update(@Body() change: DogChange) {
      return { ...rex, ...change };
    }
    @Post(':id/walk') @Action({ deprecated }) walk() {}
  }
  return Dogs;
}

export const BROWSER = { accept: 'text/html,*/*;q=0.8', 'sec-fetch-dest': 'document' };

/** Where the explorer's page says that the root is. */
export const explorerRootOf = ({ text }: Answer) => /id="explorer" data-root="([^"]*)"/.exec(text)?.[1];
