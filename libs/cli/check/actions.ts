import { essenceOf, methodOf } from '../../client/internal.js';
import { isRecord, memberOf, type Link, UNDECIDED } from '../../wire/index.js';
import type { Site } from '../site.js';
import { settled, type Answer } from './answers.js';
import { Frontier } from './frontier.js';
import { allowedBy, isEmpty, isInformative, isMissing, operationsOf, type Operations } from './options.js';
import type { Notes } from './report.js';

interface Action {
  rel: string;
  link: Link;
  /** The URL of the document that offers it. */
  from: string;
}

interface Target {
  url: string;
  actions: Action[];
}

/** Gathers the actions on each URL, then asks OPTIONS once for them all. It takes none of them. */
export class ActionChecker {
  private readonly targets = new Map<string, Target>();
  private readonly frontier: Frontier<Target>;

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
    const answers = new Map<Target, Answer>();
    const options = (url: string): Promise<Answer> => settled(this.site.ask(url, { method: 'OPTIONS' }));
    const left = await this.frontier.drain(
      ({ url }) => options(url),
      (target, answer) => void answers.set(target, answer),
    );
    for (const { url } of left) this.notes.skip(url, 'The action is beyond the page limit.');

    // What a 404 or an empty body means depends on how this server answers elsewhere.
    const samples = [...answers.values()];
    if (samples.some((answer) => isMissing(answer) || isEmpty(answer))) samples.push(await options(this.site.root.url));
    const [answersOptions, describes] = [samples.some(isInformative), samples.some(operationsOf)];
    for (const [target, answer] of answers) {
      if (isMissing(answer)) await this.inspectMissing(target, answersOptions);
      else this.inspect(target, answer, describes && isEmpty(answer) ? {} : operationsOf(answer));
    }
  }

  private inspect(target: Target, answer: Answer, operations: Operations | undefined): void {
    const allowed = allowedBy(answer);
    if (!allowed && !operations) {
      const why = 'failure' in answer ? answer.failure.message : `answers ${answer.status}, and names no methods`;
      return this.notes.skip(target.url, `OPTIONS on the action's URL ${why}.`);
    }
    for (const action of target.actions) {
      this.notes.counts.actions++;
      const objection =
        allowed && !allowed.includes(methodOf(action.link))
          ? `OPTIONS allows only ${allowed.join(', ')}`
          : operations && this.objectionTo(action, target, operations);
      if (objection) this.contradict(target, action, objection);
    }
  }

  /** Many servers answer 404 for a method that they do not route, so it takes more than that to call a URL dead. */
  private async inspectMissing(target: Target, answersOptions: boolean): Promise<void> {
    if (!answersOptions || !isMissing(await settled(this.site.ask(target.url)))) {
      return this.notes.skip(target.url, "The action's URL does not answer OPTIONS.");
    }
    for (const action of target.actions) this.contradict(target, action, 'OPTIONS finds no such URL');
  }

  private contradict({ url }: Target, { rel, link, from }: Action, objection: string): void {
    const claim = `"${rel}" as ${methodOf(link)}, but ${objection}.`;
    this.notes.find('contradicted-action', url, `${from} offers ${claim}`, claim);
  }

  private objectionTo({ link, from }: Action, { url, actions }: Target, operations: Operations): string | undefined {
    const method = methodOf(link);
    if ([memberOf(operations, UNDECIDED)].flat().includes(method.toLowerCase())) return undefined;
    if (!Object.hasOwn(operations, method.toLowerCase())) return 'OPTIONS does not offer that method';

    // OPTIONS has room for one operation per method, which cannot match two actions.
    if (actions.filter((action) => methodOf(action.link) === method).length > 1) return undefined;
    const content = memberOf(memberOf(operations[method.toLowerCase()], 'requestBody'), 'content');
    if (link.body === undefined || !isRecord(content)) return undefined;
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
