import { essenceOf, isObject, memberOf } from '../../client/json.js';
import { methodOf } from '../../client/links.js';
import type { Link } from '../../wire/index.js';
import type { Reply } from '../http.js';
import type { Site } from '../site.js';
import { settled, type Answer } from './answers.js';
import { Frontier } from './frontier.js';
import type { Notes } from './report.js';

export interface Action {
  rel: string;
  link: Link;
  /** The URL of the document that offers it. */
  from: string;
}

interface Target {
  url: string;
  actions: Action[];
}

const METHODS = ['get', 'head', 'post', 'put', 'patch', 'delete', 'options', 'query'];

/** Gathers the actions on each URL, then asks OPTIONS once for them all. No action is ever taken. */
export class ActionChecker {
  private readonly targets = new Map<string, Target>();
  private readonly frontier: Frontier<Target>;
  private readonly missing: Target[] = [];
  private answersOptions = false;

  constructor(
    private readonly site: Site,
    private readonly notes: Notes,
    limit: number,
  ) {
    this.frontier = new Frontier(limit);
  }

  add(kind: string, url: string, action: Action): void {
    const target = this.targets.get(url) ?? { url, actions: [] };
    if (!target.actions.some(({ rel, link }) => rel === action.rel && link.method === action.link.method)) {
      target.actions.push(action);
    }
    this.targets.set(url, target);
    this.frontier.add(kind, target);
  }

  async run(): Promise<void> {
    const left = await this.frontier.drain(
      ({ url }) => this.options(url),
      (target, answer) => this.inspect(target, answer),
    );
    for (const { url } of left) this.notes.skip(url, 'The action is beyond the page limit.');
    if (this.missing.length > 0) this.answersOptions ||= isInformative(await this.options(this.site.root.url));
    for (const target of this.missing) await this.inspectMissing(target);
  }

  private options(url: string): Promise<Answer> {
    return settled(this.site.ask(url, { method: 'OPTIONS' }));
  }

  private inspect(target: Target, answer: Answer): void {
    if ('status' in answer && [404, 410].includes(answer.status)) return void this.missing.push(target);
    if (!isInformative(answer)) {
      const why = 'failure' in answer ? answer.failure.message : `answers ${answer.status}, and names no methods`;
      return this.notes.skip(target.url, `OPTIONS on the action's URL ${why}.`);
    }
    this.answersOptions = true;
    for (const action of target.actions) {
      this.notes.counts.actions++;
      const objection = this.objectionTo(action, target, answer as Reply);
      if (objection) this.contradict(target, action, objection);
    }
  }

  /** Many servers answer 404 for a method that they do not route, so it takes more than that to call a URL dead. */
  private async inspectMissing(target: Target): Promise<void> {
    const read = this.answersOptions ? await settled(this.site.ask(target.url)) : undefined;
    if (!read || !('status' in read) || ![404, 410].includes(read.status)) {
      return this.notes.skip(target.url, "The action's URL does not answer OPTIONS.");
    }
    for (const action of target.actions) this.contradict(target, action, 'OPTIONS finds no such URL');
  }

  private contradict({ url }: Target, { rel, link, from }: Action, objection: string): void {
    const claim = `"${rel}" as ${methodOf(link)}, but ${objection}.`;
    this.notes.find('contradicted-action', url, `${from} offers ${claim}`, claim);
  }

  private objectionTo({ link, from }: Action, { url, actions }: Target, reply: Reply): string | undefined {
    const method = methodOf(link);
    const allowed = allowedBy(reply);
    if (allowed && !allowed.includes(method)) return `OPTIONS allows only ${allowed.join(', ')}`;
    const operations = operationsOf(reply);
    if (!operations) return undefined;
    if (!Object.hasOwn(operations, method.toLowerCase())) return 'OPTIONS does not offer that method';

    // OPTIONS has room for one operation per method, which cannot match two actions.
    if (actions.filter((action) => methodOf(action.link) === method).length > 1) return undefined;
    const content = memberOf(memberOf(operations[method.toLowerCase()], 'requestBody'), 'content');
    if (link.body === undefined || !isObject(content)) return undefined;
    const type = essenceOf(link.content_type ?? 'application/json');
    const fits = (range: string): boolean => [type, '*/*', type.replace(/\/.*/, '/*')].includes(essenceOf(range));
    const listed = Object.keys(content).find(fits);
    if (listed === undefined) return `OPTIONS does not list its body's type, ${type}`;

    const [offered, described] = [this.refOf(link.body, from), this.refOf(memberOf(content[listed], 'schema'), url)];
    return offered && described && offered !== described
      ? `its body is ${offered} where OPTIONS has ${described}`
      : undefined;
  }

  private refOf(schema: unknown, base: string): string | undefined {
    const ref = typeof schema === 'string' ? schema : memberOf(schema, '$ref');
    return typeof ref === 'string' && !ref.startsWith('#') ? this.site.locate(ref, base) : undefined;
  }
}

const allowedBy = ({ ok, status, headers }: Reply): string[] | undefined =>
  (ok || status === 405
    ? headers
        .get('allow')
        ?.toUpperCase()
        .match(/[\w-]+/g)
    : undefined) ?? undefined;

/** The body, if it is an OpenAPI path item. */
const operationsOf = ({ json }: Reply): Record<string, unknown> | undefined =>
  isObject(json) && METHODS.some((method) => isObject(json[method])) ? json : undefined;

const isInformative = (answer: Answer): boolean => 'ok' in answer && Boolean(allowedBy(answer) ?? operationsOf(answer));
