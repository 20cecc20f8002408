import type { Field, Shape } from '../../../schema/index.js';
import type { Findings } from '../findings.js';
import type { LinkPlan, Resource, Route, Source } from '../model.js';
import { schemaNameOf, snakeCase } from '../schemas/names.js';
import { addressOf, queryTemplateOf } from './address.js';
import { namedField, namesakeOf, reportUnknownParameters } from './keys.js';

/** Whether a parameter clearly names this property, as `:id` and `:orderId` both name `Order.id`. */
function isNameOf(name: string, { property }: Field, shape: Shape): boolean {
  return [property, `${schemaNameOf(shape.dto)} ${property}`].map(snakeCase).includes(snakeCase(name));
}

/** The link to one of an item's routes. `base` fills the parameters that it shares with self. */
export function itemLink(route: Route, resource: Resource, shape: Shape, base: Source[], findings: Findings): LinkPlan {
  const mapped = route.declared.action?.params ?? {};
  reportUnknownParameters(route, mapped, route.name, findings);

  /** The property that fills a parameter. Undefined where that is `usual`, the one that self's path has there. */
  function fieldFor(name: string, index: number, usual: Field | undefined): Field | undefined {
    if (mapped[name]) return namedField(shape, mapped[name], route.name, findings);
    if (!usual || name === resource.itemPath!.parameters[index].name || isNameOf(name, usual, shape)) return undefined;
    const field = namesakeOf(shape, name);
    if (field) return field;
    findings.problem(
      route.name,
      `the path ${route.path.text} needs :${name}, but ${shape.dto.name} has no such property.`,
      `Add it, or map it: @Action({ params: { ${name}: '${usual.property}' } }).`,
    );
    return undefined;
  }

  const sources = route.path.parameters.map(({ name }, index): Source | undefined => {
    const inherited = base.at(index);
    const usual = inherited?.from === 'resource' ? inherited.field : undefined;
    const field = fieldFor(name, index, usual);
    if (!field || field.property === usual?.property) return inherited;
    if (inherited && route.loads) {
      findings.problem(
        route.name,
        `:${name} holds ${shape.dto.name}.${field.property}, by which self cannot load the resource.`,
        'Use the same parameters as self, or drop the policy and @Current().',
      );
    }
    return { from: 'resource', field };
  });
  return { rel: route.rel, target: route, address: addressOf(route, sources, queryTemplateOf(route)) };
}
