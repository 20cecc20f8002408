import { isThenable, then, type MaybePromise } from '../../wire/index.js';
import type { HttpRequest } from '../nest/read/http.js';

/** Who is asking, by the module's `user` option. */
export class Caller {
  user: unknown = undefined;
  /** A derived request that has passed guards, which may have found the user on it. */
  private guarded: HttpRequest | undefined = undefined;
  private lastAsked: HttpRequest | undefined = undefined;
  private isNobody = false;
  private isInOption = false;
  private asking: Promise<void> | undefined = undefined;

  constructor(
    private readonly ask: (request: HttpRequest) => unknown,
    private readonly request: HttpRequest,
  ) {}

  /** True also while the option runs, so that a `batched` call from inside it does not wait for it. */
  get isKnown(): boolean {
    return this.user !== undefined || this.isNobody || this.isInOption;
  }

  /** Asks the option. `isSettled` says that the guards have run, so that "no user" is final and can be remembered. */
  identify(isSettled = true): MaybePromise<void> {
    if (this.isKnown) return undefined;
    return then(this.asking ?? this.find(), () => {
      if (this.user !== undefined) return;
      // Guards have passed in the meantime.
      if (this.asking || this.guarded !== this.lastAsked) return this.identify(isSettled);
      this.isNobody ||= isSettled;
    });
  }

  hasPassed(derived: HttpRequest): void {
    if (this.user !== undefined || this.guarded) return;
    this.guarded = derived;
    this.isNobody = false;
  }

  /** An interceptor or a handler may have signed the caller in. */
  forgetNobody(): void {
    this.isNobody = false;
  }

  forget(): void {
    this.user = this.guarded = undefined;
    this.isNobody = false;
  }

  private askOption(request: HttpRequest): unknown {
    this.isInOption = true;
    try {
      return this.ask(request);
    } finally {
      this.isInOption = false;
    }
  }

  private find(): MaybePromise<void> {
    const { request, guarded } = this;
    this.lastAsked = guarded;
    const user = then(this.askOption(request), (own) => (own === undefined && guarded ? this.askOption(guarded) : own));
    const found = then(user, (settled) => void (this.user = settled));
    if (!isThenable(found)) return undefined;
    return (this.asking = found.finally(() => (this.asking = undefined)));
  }
}
