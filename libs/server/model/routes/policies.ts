import type { Class } from '../../../schema/index.js';
import type { Policy } from '../../api/policy.js';
import { contextIdOf, instanceFor, isPerRequest, provide } from '../../nest/invoke/injection.js';
import type { Draft } from '../draft.js';
import type { PolicySource, Route } from '../model.js';

const MEMBERS = ['allow', 'when', 'narrow', 'payload'] as const;

export const membersOf = (policy: Policy | undefined): string[] =>
  MEMBERS.filter((name) => policy?.[name] !== undefined);

export const hasAllow = (route: Route | undefined): boolean => route?.policy?.known.allow !== undefined;

async function injected(
  { application, findings }: Draft,
  route: Route,
  type: Class<Policy>,
): Promise<PolicySource | undefined> {
  try {
    const provider = await provide(application, type, route.nest.provider);
    if (!isPerRequest(provider) && !provider.isTransient) return { known: provider.instance };
    return {
      known: type.prototype as Policy,
      forRequest: (request) => instanceFor(provider, contextIdOf(application, request)),
    };
  } catch (error) {
    const [cause] = (error as Error).message.split('\n');
    findings.problem(
      route.name,
      `its policy ${type.name} cannot be made. ${cause}`,
      "Provide what it injects in the controller's module.",
    );
    return undefined;
  }
}

export async function policyOf(draft: Draft, route: Route): Promise<PolicySource | undefined> {
  const { findings } = draft;
  const { self, action } = route.declared;
  if (route.role === 'self' && (action?.policy || membersOf(action).length > 0)) {
    findings.problem(
      route.name,
      'it is self, whose only policy is allow.',
      'Write @Self({ allow }) or @Self({ policy }).',
    );
  }
  const declared = route.role === 'self' ? self : action;
  const inline = membersOf(declared);
  if (!declared?.policy) return inline.length > 0 ? { known: declared! } : undefined;

  const { name } = declared.policy;
  if (inline.length > 0)
    findings.problem(
      route.name,
      `it has both a policy class and ${inline.join(', ')}.`,
      `Move the functions into ${name}.`,
    );
  const source = await injected(draft, route, declared.policy);
  const members = membersOf(source?.known);
  if (source && members.length === 0)
    findings.problem(
      route.name,
      `its policy ${name} decides nothing.`,
      `Give it any of the methods ${MEMBERS.join(', ')}.`,
    );
  if (route.role === 'self' && members.some((member) => member !== 'allow')) {
    findings.problem(
      route.name,
      `it is self, whose only policy is allow, but ${name} has more.`,
      'Put those on the actions.',
    );
  }
  return source;
}
