import { isThenable, memoized, then, type MaybePromise } from '../../wire/index.js';
import type { RouteExchange } from '../exchange/exchange.js';
import type { Route } from '../model/model.js';
import { hasCheckedParent } from '../model/routes/parents.js';
import { setCurrent } from '../nest/patch/current.js';
import { narrowingOf, requireAllow, requireWhen, type AskedAbout } from '../policy/ask.js';
import { askedAboutIn } from './authorize.js';
import { holdToLimits } from './body-limits.js';
import { holdToNarrowing } from './narrow.js';
import { noteWhatWasSent } from './only-sent.js';
import { checkPreconditions, presumesResource } from './preconditions.js';
import { refuseBySample } from './sample.js';
import { dropSentBack } from './sent-back.js';
import { checkMediaType, takeBody } from './take-body.js';
import { Target } from './target.js';
import { needsValidation, validateBody, validateQuery } from './validate.js';

/** What the steps of one request share. */
interface Admission {
  exchange: RouteExchange;
  target: Target;
  /** What the policy is asked about. Undefined where the route has no policy and no parent to check. */
  about: AskedAbout | undefined;
  isLarge: boolean;
}

type Step = (admission: Admission) => MaybePromise<unknown>;

const findParent: Step = (admission) =>
  then(askedAboutIn(admission.exchange, undefined), (about) => (admission.about = about));

const loadResource: Step = async ({ exchange, target, about }) => {
  const resource = await target.get();
  setCurrent(exchange.request, resource);
  if (about) about.resource = resource;
};

const requirePresumed: Step = ({ exchange, target }) => target.self && presumesResource(exchange) && target.get();

const checkAgainstResource: Step = ({ exchange: { intake }, target }) =>
  intake?.checkAgainst && target.find().then((resource) => intake.checkAgainst!(target.self, resource));

const narrow: Step = async ({ exchange, about }) =>
  holdToNarrowing(await narrowingOf(exchange.route, exchange, about!), exchange);

const validate: Step = async ({ exchange, about }) =>
  validateBody(exchange, exchange.route.body!, about && (await narrowingOf(exchange.route, exchange, about)));

function bodyStepsOf(route: Route, isPlain: boolean): (Step | false)[] {
  if (!route.body) return [];
  // A plain client is spared Halyard's own validation, but not a policy.
  if (isPlain) return [route.policy !== undefined && narrow];
  return [
    ({ exchange }) => takeBody(exchange, route.body!),
    (admission) => (admission.isLarge = holdToLimits(admission.exchange)),
    checkAgainstResource,
    ({ exchange, target }) => dropSentBack(exchange, target),
    ({ exchange }) => noteWhatWasSent(exchange),
    ({ exchange, isLarge }) => isLarge && refuseBySample(exchange),
    needsValidation(route) && validate,
  ];
}

/** The checks that a route needs, in order: 404, 403, 415, 409, 428, 412, 400. */
function stepsOf(route: Route, isPlain: boolean): Step[] {
  // Self's `allow` needs the resource, so it is asked after the handler.
  const asksPolicy = route.policy !== undefined && route.role !== 'self';
  const steps: (Step | false)[] = [
    (route.policy !== undefined || hasCheckedParent(route.resource)) && findParent,
    route.loads ? loadResource : requirePresumed,
    asksPolicy && (({ exchange, about }) => requireAllow(route, exchange, about!)),
    !isPlain && (({ exchange }) => checkMediaType(exchange)),
    asksPolicy && (({ exchange, about }) => requireWhen(route, exchange, about!)),
    ({ exchange, target }) => checkPreconditions(exchange, target),
    !isPlain && route.query !== undefined && (({ exchange }) => validateQuery(exchange)),
    ...bodyStepsOf(route, isPlain),
  ];
  return steps.filter((step) => step !== false);
}

const stepsByClient = memoized((route: Route) => ({ plain: stepsOf(route, true), hypermedia: stepsOf(route, false) }));

function takeSteps(steps: Step[], admission: Admission, from: number): MaybePromise<void> {
  for (let index = from; index < steps.length; index++) {
    const outcome = steps[index](admission);
    if (isThenable(outcome)) return then(outcome, () => takeSteps(steps, admission, index + 1));
  }
}

/** What stands between the guards and the pipes. It makes no promise while the answers are at hand. */
export function admit(exchange: RouteExchange): MaybePromise<void> {
  exchange.caller?.forgetNobody();
  const { plain, hypermedia } = stepsByClient(exchange.route);
  const admission = { exchange, target: new Target(exchange), about: undefined, isLarge: false };
  return takeSteps(exchange.mediaType ? hypermedia : plain, admission, 0);
}
