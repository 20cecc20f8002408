import { Controller, Get, Inject, ParseIntPipe, Query, Req, UseGuards, type DynamicModule } from '@nestjs/common';
import { Store } from './store.js';
import { TokenGuard, type SignedIn } from './token-guard.js';

const HAS_LOCKS = Symbol('has locks');

const distinct = (ids: number[]): number[] => [...new Set(ids)];

@Controller('issues')
@UseGuards(TokenGuard)
class IssuesController {
  constructor(
    private readonly store: Store,
    @Inject(HAS_LOCKS) private readonly hasLocks: boolean,
  ) {}

  @Get() async findAll(@Req() { user }: SignedIn, @Query('count', ParseIntPipe) count: number): Promise<object[]> {
    const issues = await this.store.issuesFor(user.id, count);
    const projectIds = distinct(issues.map(({ projectId }) => projectId));
    const [roles, locks, people, projects] = await Promise.all([
      this.store.roles(user.id, projectIds),
      this.hasLocks ? this.store.locks(issues.map(({ id }) => id)) : undefined,
      this.store.people(distinct(issues.map(({ assigneeId }) => assigneeId))),
      this.store.projects(projectIds),
    ]);
    return issues.map((issue) => {
      const maintains = roles.get(issue.projectId) === 'maintainer';
      const mayEdit = maintains || issue.assigneeId === user.id;
      const assignee = people.get(issue.assigneeId);
      // Spelled out, since adding members to pg's rows can turn them into dictionaries, which doubles the cost.
      return {
        id: issue.id,
        title: issue.title,
        text: issue.text,
        state: issue.state,
        priority: issue.priority,
        created: issue.created,
        blockerId: issue.blockerId,
        assigneeId: issue.assigneeId,
        projectId: issue.projectId,
        canUpdate: mayEdit,
        canClose: maintains && issue.state === 'open' && !issue.blockerId,
        canRemove: maintains,
        canComment: !locks?.has(issue.id),
        assignee: assignee?.active ? assignee : undefined,
        project: projects.get(issue.projectId),
      };
    });
  }
}

/** The tracker's page in plain Nest: flags in place of links, and the related records nested in each item. */
export const trackerByHand = (databaseUrl: string, hasLocks = true): DynamicModule => ({
  module: class Tracker {},
  controllers: [IssuesController],
  providers: [
    { provide: Store, useFactory: () => new Store(databaseUrl) },
    { provide: HAS_LOCKS, useValue: hasLocks },
  ],
});
