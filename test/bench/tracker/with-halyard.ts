import {
  Body,
  Controller,
  Delete,
  Get,
  Param,
  ParseIntPipe,
  Patch,
  Post,
  Query,
  Req,
  UseGuards,
  type DynamicModule,
  type Type,
} from '@nestjs/common';
import { Action, Hal, Self, type HalModuleOptions } from 'nestjs-halyard';
import { Close, Edit, Lookups, Maintain, SeeIssue, SeeProject, UnlockedGuard } from './policies.js';
import { Issue, Person, Project, Wording } from './records.js';
import { Store } from './store.js';
import { TokenGuard, type SignedIn } from './token-guard.js';

function issuesController(hasLocks: boolean): Type {
  @Hal(Issue)
  @Controller('issues')
  @UseGuards(TokenGuard)
  class IssuesController {
    constructor(private readonly store: Store) {}

    @Get() findAll(@Req() { user }: SignedIn, @Query('count', ParseIntPipe) count: number): Promise<Issue[]> {
      return this.store.issuesFor(user.id, count);
    }

    @Get(':id') @Self({ policy: SeeIssue }) findOne(@Param('id', ParseIntPipe) id: number): Promise<Issue | undefined> {
      return this.store.issue(id);
    }

    // Only the links of these are measured.
    @Patch(':id') @Action({ policy: Edit }) update(@Body() _wording: Wording): void {}

    @Post(':id/close') @Action({ policy: Close }) close(): void {}

    @Delete(':id') @Action({ policy: Maintain }) remove(): void {}

    @Post(':id/comments') @UseGuards(...(hasLocks ? [UnlockedGuard] : [])) comment(@Body() _wording: Wording): void {}
  }

  return IssuesController;
}

@Hal(Person)
@Controller('people')
@UseGuards(TokenGuard)
class PeopleController {
  constructor(private readonly lookups: Lookups) {}

  @Get(':id')
  @Self<Person>({ allow: ({ resource }) => resource.active })
  findOne(@Req() request: SignedIn, @Param('id', ParseIntPipe) id: number): Promise<Person | undefined> {
    return this.lookups.person(request, id);
  }
}

@Hal(Project)
@Controller('projects')
@UseGuards(TokenGuard)
class ProjectsController {
  constructor(private readonly lookups: Lookups) {}

  @Get(':id')
  @Self({ policy: SeeProject })
  findOne(@Req() request: SignedIn, @Param('id', ParseIntPipe) id: number): Promise<Project | undefined> {
    return this.lookups.project(request, id);
  }
}

export const trackerOptions: HalModuleOptions = {
  linkGuards: [UnlockedGuard],
  // For 1,000 issues that each have an assignee and a project of their own.
  limits: { embeds: 2000 },
  warnings: { '*': 'stop' },
};

export const trackerWithHalyard = (databaseUrl: string, hasLocks = true): DynamicModule => ({
  module: class Tracker {},
  controllers: [issuesController(hasLocks), PeopleController, ProjectsController],
  providers: [
    { provide: Store, useFactory: () => new Store(databaseUrl) },
    Lookups,
    SeeIssue,
    SeeProject,
    Maintain,
    Edit,
    Close,
  ],
});
