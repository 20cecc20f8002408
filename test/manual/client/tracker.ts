import { Body, Controller, Get, Headers, Inject, Module, Param, ParseIntPipe, Post, Query } from '@nestjs/common';
import { IsIn, IsInt, IsOptional, IsString, MinLength } from 'class-validator';
import { Action, Current, Hal, Page, PageQuery, refuse, Related, Revision } from 'nestjs-halyard';

class User {
  @IsInt() id!: number;
  @IsString() name!: string;
}

class Issue {
  @IsInt() id!: number;
  @IsString() title!: string;
  @IsIn(['open', 'closed']) state!: string;
  @IsInt() @Related('assignee', () => User, { embeddable: true }) assigneeId!: number;
  @IsInt() @Revision() revision!: number;
  blockerId?: number;
  key?: string;
}

class NewIssue {
  @IsString() @MinLength(3) title!: string;
}

class Closing {
  @IsIn(['fixed', 'declined']) resolution!: string;
}

class IssueQuery extends PageQuery {
  @IsOptional() @IsIn(['open', 'closed']) state?: string;
}

@Hal(User)
@Controller('users')
class UsersController {
  @Get(':id')
  findOne(@Param('id', ParseIntPipe) id: number): User {
    return { id, name: id === 1 ? 'Ann' : 'Ben' };
  }
}

@Hal(Issue)
@Controller('issues')
class IssuesController {
  constructor(@Inject('issues') private readonly issues: Issue[]) {}

  @Get()
  findAll(@Query() { state, page, size }: IssueQuery): Page<Issue> {
    const found = this.issues.filter((issue) => !state || issue.state === state);
    return new Page(found.slice((page - 1) * size, page * size), { page, size, total: found.length });
  }

  @Get(':id')
  findOne(@Param('id', ParseIntPipe) id: number): Issue | undefined {
    return this.issues.find((issue) => issue.id === id);
  }

  @Post()
  @Action({ idempotencyKey: true })
  create(@Body() { title }: NewIssue, @Headers('idempotency-key') key?: string): Issue {
    const earlier = key && this.issues.find((issue) => issue.key === key);
    if (earlier) return earlier;
    const issue = { id: this.issues.length + 1, title, state: 'open', assigneeId: 1, revision: 1, key };
    this.issues.push(issue);
    return issue;
  }

  @Post(':id/take')
  take(@Current() issue: Issue): Issue {
    return Object.assign(issue, { assigneeId: 2, revision: issue.revision + 1 });
  }

  // #region close
  @Post(':id/close')
  @Action<Issue>({
    title: 'Close',
    description: 'Takes the issue off the board.',
    when: ({ resource: { state, blockerId } }) =>
      state === 'open' && (!blockerId || refuse(`Blocked by issue ${blockerId}.`)),
  })
  close(@Current() issue: Issue, @Body() _closing: Closing): Issue {
    return Object.assign(issue, { state: 'closed', revision: issue.revision + 1 });
  }
  // #endregion
}

export const firstIssues = (): Issue[] => [
  { id: 1, title: 'The mast creaks', state: 'open', assigneeId: 1, revision: 1 },
  { id: 2, title: 'Hoist the new sail', state: 'open', assigneeId: 2, revision: 1, blockerId: 1 },
];

@Module({
  controllers: [IssuesController, UsersController],
  providers: [{ provide: 'issues', useFactory: firstIssues }],
})
export class TrackerModule {}
