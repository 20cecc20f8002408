import { factsOf, shapesInside } from '../../../schema/index.js';
import type { Draft } from '../draft.js';
import type { DocumentPlan } from '../model.js';
import { targetResourceOf } from '../related-links.js';
import { isKeyless } from '../servers.js';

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

/** Only a document has `_embedded`. Deeper down the property goes out as any other does, and no self is asked. */
export function reportEmbedsInsideValues(draft: Draft, { shape }: DocumentPlan, version: string | undefined): void {
  for (const { dto, fields } of shapesInside(shape.fields.filter(({ embedded }) => !embedded))) {
    for (const { property } of fields.filter(({ embedded }) => embedded)) {
      const where = `${dto.name}.${property}`;
      const self = targetResourceOf(draft, '@Embedded', factsOf(dto, 'embedded').get(property)!.target, version, where)?.self;
      const what = `inside ${shape.dto.name}, ${dto.name} is no document, so @Embedded gives an ordinary property`;
      const fix = `Make ${dto.name} a resource and embed that, or replace @Embedded with @Type.`;
      if (self?.policy || self?.linkGuards.length)
        draft.findings.problem(where, `${what}, also for callers whom ${self.name} refuses.`, fix);
      else draft.findings.warn(where, `${what}.`, fix);
    }
  }
}
