import type { CanActivate } from '@nestjs/common';
import { groupBy } from '../../../wire/index.js';
import { guardNamesOf, howToList } from '../../nest/read/guard-names.js';
import { documentsOf } from '../documents/all-documents.js';
import type { Draft } from '../draft.js';
import type { DocumentPlan, Route } from '../model.js';
import { isKeyless } from '../routes/servers.js';
import { skippedGuardsOf } from '../routes/skipped-guards.js';

export function reportKeylessEmbeds({ findings }: Draft, { shape, embeds }: DocumentPlan): void {
  for (const { field, document } of embeds) {
    if (!field.many || !isKeyless(document.resource!)) continue;
    findings.problem(
      `${shape.dto.name}.${field.property}`,
      `it embeds several, but each would have the one URL ${document.resource!.self!.path.text}.`,
      "Mark a controller with a GET ':id' route as canonical.",
    );
  }
}

export function warnOfUnguardedEmbeds(draft: Draft, routes: Route[]): void {
  const embeds = routes.flatMap((route) =>
    documentsOf([route]).flatMap(({ shape, embeds }) =>
      embeds.map((embed) => ({ route, embed, where: `${shape.dto.name}.${embed.field.property}` })),
    ),
  );
  for (const [where, uses] of groupBy(embeds, (use) => use.where)) {
    for (const { route, embed } of uses) {
      const self = embed.document.self?.target;
      const guards = self ? skippedGuardsOf(draft, self, route) : [];
      if (guards.length === 0) continue;
      draft.findings.warn(
        'unguarded-embed',
        where,
        `${route.name} embeds it without asking ${guardNamesOf(guards).join(', ')}, which may refuse the caller at ${self!.name}.`,
        `${howToListAll(guards)}, or ${self!.policy ? "keep self's allow in step" : 'give self an allow that says the same'}.`,
      );
      break;
    }
  }
}

const howToListAll = (guards: CanActivate[]): string =>
  guards.length > 1 ? 'Add them to linkGuards' : howToList(guards[0]);

/** An event skips self's guards just as an embedded resource does. */
export function warnOfUnguardedEvents(draft: Draft, route: Route): void {
  const self = route.events?.self?.target;
  const guards = self ? skippedGuardsOf(draft, self, route) : [];
  if (guards.length === 0) return;
  draft.findings.warn(
    'unguarded-embed',
    route.name,
    `its events go out without asking ${guardNamesOf(guards).join(', ')}, which may refuse the subscriber at ${self!.name}.`,
    `${howToListAll(guards)}, or give self an allow that says the same.`,
  );
}
