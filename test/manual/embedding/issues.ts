import { Controller, Get, Module, Param, ParseIntPipe, Req } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { IsInt, IsString } from 'class-validator';
import { batched, Hal, HalModule, Related } from 'nestjs-halyard';
import { Column, DataSource, Entity, In, PrimaryColumn } from 'typeorm';

@Entity()
class User {
  @PrimaryColumn() @IsInt() id!: number;
  @Column() @IsString() name!: string;
}

class Project {
  @IsInt() id!: number;
  @IsInt() @Related('lead', () => User, { embeddable: true }) leadId!: number;
}

// #region issue
class Issue {
  @IsInt() id!: number;
  @IsInt() @Related('assignee', () => User, { embeddable: true }) assigneeId!: number;
  @IsInt() @Related('project', () => Project, { embeddable: true }) projectId!: number;
}
// #endregion

// #region batched
@Hal(User)
@Controller('users')
class UsersController {
  constructor(private readonly db: DataSource) {}

  private readonly byId = batched(async (ids: number[]) => {
    const users = await this.db.manager.findBy(User, { id: In(ids) });
    return new Map(users.map((user) => [user.id, user]));
  });

  @Get(':id')
  findOne(@Param('id', ParseIntPipe) id: number, @Req() request: object): Promise<User | undefined> {
    return this.byId(request, id);
  }
}
// #endregion

@Hal(Project)
@Controller('projects')
class ProjectsController {
  @Get(':id') findOne(@Param('id', ParseIntPipe) id: number): Project | undefined {
    return id === 1 ? { id, leadId: 8 } : undefined;
  }
}

const issues: Issue[] = [7, 8, 9].map((assigneeId, index) => ({ id: index + 1, assigneeId, projectId: 1 }));

@Hal(Issue)
@Controller('issues')
class IssuesController {
  @Get() findAll(): Issue[] {
    return issues;
  }

  @Get(':id') findOne(@Param('id', ParseIntPipe) id: number): Issue | undefined {
    return issues.find((issue) => issue.id === id);
  }
}

@Module({
  imports: [
    HalModule.forRoot({ warnings: { '*': 'stop' } }),
    TypeOrmModule.forRoot({ type: 'sqljs', entities: [User], synchronize: true }),
  ],
  controllers: [UsersController, ProjectsController, IssuesController],
})
export class AppModule {
  constructor(private readonly db: DataSource) {}

  async onModuleInit(): Promise<void> {
    await this.db.manager.insert(User, [
      { id: 7, name: 'Bosun' },
      { id: 8, name: 'Skipper' },
    ]);
  }
}
