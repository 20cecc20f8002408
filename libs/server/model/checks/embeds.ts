import type { Draft } from '../draft.js';
import type { DocumentPlan } from '../model.js';
import { isKeyless } from '../routes/servers.js';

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
