import { useEffect, useMemo, useRef, useState, type RefObject } from 'react';
import type { ApiRequest, Violation } from '../../../client/index.js';
import { memberOf, methodOf, pathOf, variablesOf } from '../../../client/internal.js';
import { useCommands, type Offer } from '../commands.js';
import { exchange, type Exchange } from '../exchange.js';
import type { Shape } from '../shape.js';
import { isAbsent, isSame, messageOf, textOf } from '../values.js';
import { withFiles } from './files.js';
import { keyOf, type Path } from './form-context.js';
import { forgetIdempotencyKeys, idempotencyKeyFor } from './idempotency-keys.js';

/** What a link is sent with. */
export interface Sent {
  query?: Record<string, unknown>;
  body?: unknown;
}

interface Refusal {
  status?: number;
  title: string;
  detail?: string;
  violations: Violation[];
  /** The form's value at the time. */
  value: unknown;
}

export function requestFor(offer: Offer, sent: Sent): ApiRequest {
  const { resource, link } = offer;
  const body = methodOf(link) === 'GET' ? undefined : withFiles(sent.body);
  return resource.request(link, body, { variables: sent.query, idempotencyKey: idempotencyKeyFor(offer, sent) });
}

function placeOf({ pointer, parameter }: Violation): Path {
  try {
    return parameter === undefined ? ['body', ...pathOf(pointer ?? '#')] : ['query', parameter];
  } catch {
    return [];
  }
}

async function violationsIn({ resource, link }: Offer, shape: Shape, { query = {}, body }: Sent): Promise<Violation[]> {
  const missing = variablesOf(link)
    .filter((name) => shape.property('query').requires(name) && isAbsent(query[name]))
    .map((parameter) => ({ parameter, rule: 'required', detail: `${parameter} is required` }));
  const described = Object.entries(query).filter(([name]) => !isInPath(link.href, name));
  // Without its schema a request goes unchecked: the server has the last word.
  const checks = [
    resource.validate({ ...link, method: 'GET' }, Object.fromEntries(described)),
    ...(methodOf(link) === 'GET' ? [] : [resource.validate(link, withFiles(body))]),
  ].map((check) => check.catch(() => []));
  return missing.length ? missing : (await Promise.all(checks)).flat();
}

const isInPath = (href: string, name: string): boolean =>
  variablesOf({ href: href.replace(/\{[?&][^}]*\}/g, ''), templated: true }).includes(name);

interface Submission {
  isBusy: boolean;
  refusal?: Refusal;
  /** For the fields. An error goes once its field has been changed. */
  errors: Map<string, string[]>;
  /** The violations that no field on screen stands for. */
  unplaced: Violation[];
  /** Checks and sends, and hands the exchange on if there was one. */
  submit: (value: unknown, sent: Sent, then: (result: Exchange) => unknown) => Promise<void>;
}

export function useSubmission(
  offer: Offer,
  shape: Shape,
  value: unknown,
  form: RefObject<HTMLElement | null>,
): Submission {
  const { askForToken } = useCommands();
  const [isBusy, setBusy] = useState(false);
  const [refusal, setRefusal] = useState<Refusal>();
  const [unplaced, setUnplaced] = useState<Violation[]>([]);
  const isSending = useRef(false);

  const errors = useMemo(() => {
    const byPath = new Map<string, string[]>();
    for (const violation of refusal?.violations ?? []) {
      const path = placeOf(violation);
      if (!isSame(path.reduce<unknown>(memberOf, value), path.reduce<unknown>(memberOf, refusal!.value))) continue;
      byPath.set(keyOf(path), [...new Set([...(byPath.get(keyOf(path)) ?? []), textOf(violation.detail)])]);
    }
    return byPath;
  }, [refusal, value]);

  useEffect(() => {
    const places = [...(form.current?.querySelectorAll<HTMLElement>('[data-path]') ?? [])];
    const keys = (refusal?.violations ?? []).map((violation) => keyOf(placeOf(violation)));
    setUnplaced(
      (refusal?.violations ?? []).filter((_, index) => !places.some(({ dataset }) => dataset.path === keys[index])),
    );
    places
      .find(({ dataset }) => keys.includes(dataset.path!))
      ?.querySelector<HTMLElement>('input, select, textarea, button')
      ?.focus();
  }, [refusal, form]);

  async function send(typed: unknown, sent: Sent, then: (result: Exchange) => unknown): Promise<void> {
    const violations = await violationsIn(offer, shape, sent);
    if (violations.length) return setRefusal({ title: 'Not sent: mend the marked fields', violations, value: typed });

    const result = await exchange(requestFor(offer, sent));
    const { problem, response, failure } = result;
    if (response?.ok) forgetIdempotencyKeys(offer);
    const title = problem ? `${problem.status} ${problem.problem.title}` : 'No answer';
    const detail = problem?.problem.detail ?? failure;
    setRefusal(
      response?.ok
        ? undefined
        : { status: problem?.status, title, detail, violations: problem?.errors ?? [], value: typed },
    );
    if (problem?.status === 401) askForToken();
    await then(result);
  }

  async function submit(typed: unknown, sent: Sent, then: (result: Exchange) => unknown): Promise<void> {
    // A second Enter must not place a second order.
    if (isSending.current) return;
    setBusy((isSending.current = true));
    await send(typed, sent, then).catch((error) =>
      setRefusal({ title: 'Not sent', detail: messageOf(error), violations: [], value: typed }),
    );
    setBusy((isSending.current = false));
  }

  return { isBusy, refusal, errors, unplaced, submit };
}
