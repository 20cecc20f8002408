import { Injectable, type CanActivate, type ExecutionContext } from '@nestjs/common';
import { batched, refuse, type Policy, type Situation } from 'nestjs-halyard';
import type { Issue, Person, Project } from './records.js';
import { Store } from './store.js';

@Injectable()
export class Lookups {
  constructor(private readonly store: Store) {}

  readonly role = batched((projectIds: number[], { user }) => this.store.roles(user.id, projectIds));
  readonly lock = batched((issueIds: number[]) => this.store.locks(issueIds));
  readonly person = batched((ids: number[]) => this.store.people(ids));
  readonly project = batched((ids: number[]) => this.store.projects(ids));
}

@Injectable()
export class UnlockedGuard implements CanActivate {
  constructor(private readonly lookups: Lookups) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const request = context.switchToHttp().getRequest<{ params: { id: string } }>();
    return !(await this.lookups.lock(request, Number(request.params.id)));
  }
}

@Injectable()
export class SeeProject implements Policy<Project> {
  constructor(private readonly lookups: Lookups) {}

  async allow({ request, resource }: Situation<Project>): Promise<boolean> {
    return (await this.lookups.role(request, resource.id)) !== undefined;
  }
}

@Injectable()
export class SeeIssue implements Policy<Issue> {
  constructor(private readonly lookups: Lookups) {}

  async allow({ request, resource }: Situation<Issue>): Promise<boolean> {
    return (await this.lookups.role(request, resource.projectId)) !== undefined;
  }
}

@Injectable()
export class Maintain implements Policy<Issue> {
  constructor(private readonly lookups: Lookups) {}

  async allow({ request, resource }: Situation<Issue>): Promise<boolean> {
    return (await this.lookups.role(request, resource.projectId)) === 'maintainer';
  }
}

@Injectable()
export class Edit extends Maintain {
  override async allow(situation: Situation<Issue, Person>): Promise<boolean> {
    return situation.resource.assigneeId === situation.user.id || super.allow(situation);
  }
}

@Injectable()
export class Close extends Maintain {
  when({ resource }: Situation<Issue>): boolean {
    return resource.state === 'open' && (!resource.blockerId || refuse(`Blocked by issue ${resource.blockerId}.`));
  }
}
