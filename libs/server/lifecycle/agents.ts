import { NotFoundException, type ExecutionContext } from '@nestjs/common';
import type { Api, Route, TableEntry } from '../model/model.js';
import { isOpenToAgents } from '../model/routes/agents.js';
import { visitOf } from '../nest/invoke/inner-requests.js';
import type { HttpRequest } from '../nest/read/http.js';

/** A middleware may have sent an agent's request elsewhere than its URL said, and only the router knows where. */
export function admitAgent(api: Api, context: ExecutionContext, route: Route | undefined): void {
  const visit = context.getType() === 'http' ? visitOf(context.getArgByIndex<HttpRequest>(0)) : undefined;
  if (!visit) return;
  const isChosen = (entry: TableEntry): boolean =>
    route
      ? entry.route === route
      : entry.isEndpoint === true &&
        entry.nest.controller === context.getClass() &&
        entry.nest.handlerName === context.getHandler().name;
  if (!isOpenToAgents(api.table.entries.find(isChosen)))
    throw new NotFoundException('This is not a linked resource of the API.');
  visit.isAdmitted = true;
}
