import {
  Controller,
  Get,
  Injectable,
  Module,
  Param,
  ParseIntPipe,
  Post,
  Req,
  UnauthorizedException,
  type CanActivate,
  type ExecutionContext,
} from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { TypeOrmModule } from '@nestjs/typeorm';
import { IsBoolean, IsInt, IsOptional } from 'class-validator';
import { Action, batched, Current, Hal, HalModule, refuse, Self, type Policy, type Situation } from 'nestjs-halyard';
import { Column, DataSource, Entity, In, PrimaryColumn } from 'typeorm';

interface SignedIn {
  user: { id: number };
}

// #region entities
@Entity()
class Member {
  @PrimaryColumn() userId!: number;
  @PrimaryColumn() projectId!: number;
  @Column('text') role!: 'maintainer' | 'reporter';
}

@Entity()
class Issue {
  @PrimaryColumn() @IsInt() id!: number;
  @Column() @IsInt() projectId!: number;
  @Column() @IsBoolean() open!: boolean;
  @Column('int', { nullable: true }) @IsOptional() @IsInt() blockerId!: number | null;
}
// #endregion

// #region policies
@Injectable()
class Roles {
  constructor(private readonly db: DataSource) {}

  readonly inProject = batched(async (projectIds: number[], { user }) => {
    const members = await this.db.manager.findBy(Member, { userId: user.id, projectId: In(projectIds) });
    return new Map(members.map(({ projectId, role }) => [projectId, role]));
  });
}

@Injectable()
class SeePolicy implements Policy<Issue> {
  constructor(private readonly roles: Roles) {}

  async allow({ request, resource }: Situation<Issue>): Promise<boolean> {
    return (await this.roles.inProject(request, resource.projectId)) !== undefined;
  }
}

@Injectable()
class ClosePolicy implements Policy<Issue> {
  constructor(private readonly roles: Roles) {}

  async allow({ request, resource }: Situation<Issue>): Promise<boolean> {
    const role = await this.roles.inProject(request, resource.projectId);
    return role === 'maintainer' || refuse('Only a maintainer may close an issue.');
  }

  when({ resource }: Situation<Issue>): boolean {
    return resource.open && (!resource.blockerId || refuse(`Blocked by issue ${resource.blockerId}.`));
  }
}
// #endregion

// #region controller
@Hal(Issue)
@Controller('issues')
class IssuesController {
  constructor(private readonly db: DataSource) {}

  @Get() async findAll(@Req() { user }: SignedIn): Promise<Issue[]> {
    const members = await this.db.manager.findBy(Member, { userId: user.id });
    return this.db.manager.findBy(Issue, { projectId: In(members.map(({ projectId }) => projectId)) });
  }

  @Get(':id')
  @Self({ policy: SeePolicy })
  findOne(@Param('id', ParseIntPipe) id: number): Promise<Issue | null> {
    return this.db.manager.findOneBy(Issue, { id });
  }

  @Post(':id/close')
  @Action({ policy: ClosePolicy })
  close(@Current() issue: Issue): Promise<Issue> {
    return this.db.manager.save(Issue, { ...issue, open: false });
  }
}
// #endregion

const users = new Map([
  ['Bearer maintainer', { id: 1 }],
  ['Bearer reporter', { id: 2 }],
]);

class TokenGuard implements CanActivate {
  canActivate(context: ExecutionContext): boolean {
    const request = context.switchToHttp().getRequest();
    request.user = users.get(request.headers.authorization);
    if (!request.user) throw new UnauthorizedException();
    return true;
  }
}

@Module({
  imports: [
    HalModule.forRoot({ warnings: { '*': 'stop' } }),
    TypeOrmModule.forRoot({ type: 'sqljs', entities: [Member, Issue], synchronize: true }),
  ],
  controllers: [IssuesController],
  providers: [Roles, { provide: APP_GUARD, useClass: TokenGuard }],
})
export class AppModule {
  constructor(private readonly db: DataSource) {}

  async onModuleInit(): Promise<void> {
    await this.db.manager.insert(Member, [
      { userId: 1, projectId: 1, role: 'maintainer' },
      { userId: 1, projectId: 2, role: 'reporter' },
      { userId: 2, projectId: 1, role: 'reporter' },
    ]);
    await this.db.manager.insert(Issue, [
      { id: 1, projectId: 1, open: true, blockerId: null },
      { id: 2, projectId: 1, open: true, blockerId: 1 },
      { id: 3, projectId: 2, open: true, blockerId: null },
    ]);
  }
}
