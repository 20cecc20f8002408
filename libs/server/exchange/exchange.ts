import type { Api, Route } from '../model/model.js';
import type { HttpRequest, HttpResponse } from '../nest/http.js';
import { siteOf, type Site } from './site.js';

/** Somebody asking, and what has been learnt about them during this request. */
export class Caller {
  /** The user whom another route's guards found, for a route that has no such guard itself. */
  foundUser: unknown = undefined;
  /** Answers that hold for the whole request, by who gave them and what they are about. */
  private answers: Map<object, Map<unknown, unknown>> | undefined = undefined;
  /** Policies have been asked early, and their answers are kept for rendering. */
  foresees = false;
  private knownSite: Site | undefined = undefined;

  constructor(
    readonly api: Api,
    readonly request: HttpRequest,
    /** The handler that is answering, for messages. */
    readonly where: string,
  ) {}

  get site(): Site {
    return (this.knownSite ??= siteOf(this.api, this.request));
  }

  get user(): unknown {
    return this.request.user ?? this.foundUser;
  }

  once<T>(asked: object, about: unknown, ask: () => T): T {
    this.answers ??= new Map();
    const answers = this.answers.get(asked) ?? new Map<unknown, unknown>();
    this.answers.set(asked, answers);
    if (!answers.has(about)) answers.set(about, ask());
    return answers.get(about) as T;
  }

  /** A fault in the application that only a request can show. It is logged, and the client gets a bare 500. */
  mistake(what: string, fix: string): Error {
    return new Error(`${this.where}: ${what} ${fix}`);
  }
}

/** A caller whose request may yet be refused. */
export type Visit = Caller & { readonly response: HttpResponse };

const EXCHANGE = Symbol('halyard.exchange');

/** One request to a `@Hal` route. */
export class Exchange extends Caller {
  /** False until the innermost interceptor runs, which it never does when a cache answers. */
  admitted = false;
  /** No interceptor will render it: the next reply is the handler's result, unless an error comes first. */
  awaitsResult = false;

  constructor(
    api: Api,
    readonly route: Route,
    request: HttpRequest,
    readonly response: HttpResponse,
    /** What the client gets; undefined for one that gets what it got before `@Hal`. */
    readonly mediaType: string | undefined,
  ) {
    super(api, request, route.name);
    (request as { [EXCHANGE]?: Exchange })[EXCHANGE] = this;
  }

  static of(request: HttpRequest): Exchange | undefined {
    return (request as { [EXCHANGE]?: Exchange } | undefined)?.[EXCHANGE];
  }
}

/** The request's path parameters as text. Express gives a wildcard as its segments. */
export function paramsOf({ params }: HttpRequest): Record<string, string> {
  return Object.fromEntries(Object.entries(params).map(([name, value]) => [name, [value].flat().join('/')]));
}
