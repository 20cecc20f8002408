import { groupBy } from '../../wire/index.js';
import type { Notes } from '../check/report.js';
import type { Copies } from './copies.js';
import { segmentsOf, type Offer } from './offers.js';
import { STAGE, stageOf } from './stages.js';
import type { Taker } from './taker.js';

/** What could not be checked gets a second turn, on another copy and after the other actions. */
const TURNS = 2;
/** How many actions may be taken again, one after the other, to get a copy that offers another. */
const MAX_CHAIN = 3;

interface Kind {
  /** The copy to take it on, or the last one that was known. */
  offer: Offer;
  isOffered: boolean;
  turns: number;
  /** No copy offers it, and none could be made. */
  isGone?: boolean;
}

function least<T>(items: T[], rankOf: (item: T) => number[]): T | undefined {
  const compare = (a: number[], b: number[]): number => a.map((each, index) => each - b[index]).find(Boolean) ?? 0;
  return items.map((item) => ({ item, rank: rankOf(item) })).sort((a, b) => compare(a.rank, b.rank))[0]?.item;
}

const idOf = ({ action, target }: Offer): string => `${action} ${target}`;

/** Decides which action to take next, and on which copy. */
export class Actor {
  private readonly kinds = new Map<string, Kind>();
  /** By action: whether it was answered with a success, or else refused. */
  private readonly checked = new Map<string, boolean>();
  private readonly reasons = new Map<string, string>();
  /** By action: the kind after which it came on offer. */
  private readonly sources = new Map<string, string>();
  private readonly seen = new Set<string>();
  private readonly tried = new Set<string>();
  private last?: Offer;
  /** The action after which the credentials no longer worked. */
  private lockedOutBy?: Offer;

  constructor(
    private readonly copies: Copies,
    private readonly taker: Taker,
    private readonly notes: Notes,
    /** An action for which no request can be made uses up neither reads nor writes. */
    private rounds: number,
  ) {}

  async run(): Promise<void> {
    for (let kind = this.next(); kind && !this.isSpent; kind = this.next()) {
      this.rounds--;
      if (!kind.isOffered) {
        if (!this.checked.has(kind.offer.action)) await this.bringBack(kind, MAX_CHAIN);
        kind.isGone = true;
      } else if (!this.copies.isFresh(kind.offer)) await this.copies.read(kind.offer.page.url);
      else kind.turns = (await this.take(kind.offer)) ? TURNS : kind.turns + 1;
    }
    for (const { offer } of this.kinds.values()) {
      if (!this.checked.has(offer.action)) this.notes.skip(offer.target, this.whyUnchecked(offer));
    }
  }

  private get isSpent(): boolean {
    return this.taker.isSpent || this.copies.isSpent || this.rounds <= 0;
  }

  private stageOf(offer: Offer): number {
    return stageOf(offer, this.copies.isCaller);
  }

  private next(): Kind | undefined {
    this.survey();
    const open = [...this.kinds.values()].filter(
      ({ turns, isOffered, isGone }) => turns < TURNS && (isOffered || !isGone),
    );
    return least(open, ({ offer, turns }) => [
      this.stageOf(offer),
      Number(!this.copies.isFleeting(offer)),
      Number(this.checked.has(offer.action)),
      turns,
      // What lies below a resource goes with it.
      this.stageOf(offer) === STAGE.deletion ? -segmentsOf(offer.target).length : 0,
    ]);
  }

  /** Chooses a copy for each kind. What is on offer for the first time is credited to `source`. */
  private survey(source?: Offer): void {
    if (this.copies.isLockedOut) this.lockedOutBy ??= this.last;
    for (const kind of this.kinds.values()) kind.isOffered = false;
    for (const [name, offers] of groupBy(this.copies.offers, ({ kind }) => kind)) {
      const { action } = offers[0];
      const isNew = offers.some((offer) => !this.seen.has(idOf(offer)));
      if (source && isNew && source.action !== action && !this.sources.has(action))
        this.sources.set(action, source.kind);
      for (const offer of offers) this.seen.add(idOf(offer));

      // The first user of a list is often the one who is asking.
      if (this.stageOf(offers[0]) !== STAGE.change) offers.reverse();
      const offer = least(offers, (each) => [
        Number(this.copies.isCaller(each.self ?? '')),
        Number(this.tried.has(idOf(each))),
      ])!;
      this.kinds.set(name, Object.assign(this.kinds.get(name) ?? { turns: 0 }, { offer, isOffered: true }));
    }
  }

  /** Whether it came to a verdict. */
  private async take(offer: Offer): Promise<boolean> {
    this.tried.add(idOf(offer));
    const mayBeLoggedOut = this.lockedOutBy ?? (this.last && this.stageOf(this.last) > STAGE.deletion && this.last);
    const outcome = await this.taker.take(offer, mayBeLoggedOut || undefined);
    if ('reason' in outcome) {
      this.reasons.set(offer.action, outcome.reason);
      return false;
    }
    this.checked.set(offer.action, Boolean(outcome.answer));
    if (outcome.answer) {
      this.last = offer;
      await this.copies.follow(offer, outcome.answer);
      this.survey(offer);
    }
    return true;
  }

  /** Paying the only order leaves none to cancel, so this places another. */
  private async bringBack({ offer }: Kind, chain: number): Promise<void> {
    const source = this.kinds.get(this.sources.get(offer.action) ?? '');
    if (!source || chain === 0) return;
    await this.refresh(source);
    if (!source.isOffered) await this.bringBack(source, chain - 1);
    await this.refresh(source);
    const isDue = this.stageOf(source.offer) <= this.stageOf(offer);
    if (source.isOffered && isDue && !this.isSpent) await this.take(source.offer);
  }

  private async refresh(kind: Kind): Promise<void> {
    while (kind.isOffered && !this.copies.isFresh(kind.offer) && !this.isSpent) {
      await this.copies.read(kind.offer.page.url);
      this.survey();
    }
  }

  private whyUnchecked({ action, rel }: Offer): string {
    const reason = this.reasons.get(action);
    if (reason) return reason;
    const start = `The action "${rel}" was not taken`;
    if (this.isSpent) return `${start}: it is beyond the limit.`;
    if (this.lockedOutBy) return `${start}: the credentials stopped working after "${this.lockedOutBy.rel}".`;
    return `${start}: no fresh copy offers it${this.last ? ' after the earlier actions' : ''}.`;
  }
}
