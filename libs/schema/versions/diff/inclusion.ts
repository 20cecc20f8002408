import { brief } from '../json.js';
import { branchGaps } from './branch-gaps.js';
import { accepts, branchesOf, type Branch, type Kind } from './branches.js';
import { tagOf } from './disjoint.js';
import { distinct, gap, type Comparison, type Gap } from './gap.js';
import type { Schema, SchemaDocument } from './schema-document.js';

/** Asks whether the outer schema accepts all that the inner one does. No gap means yes; a gap means perhaps not. */
export class Inclusion implements Comparison {
  private readonly refuted = new Map<string, Gap[]>();
  /** Pairs that are taken to have no gap while a comparison is under way, so that a recursive schema ends. */
  private readonly assumed: string[] = [];

  constructor(
    private readonly inner: SchemaDocument,
    private readonly outer: SchemaDocument,
    readonly innerIsOld: boolean,
    readonly listing: boolean,
  ) {}

  gapsAt(step: string, inner: Schema[], outer: Schema[]): Gap[] {
    const gaps = this.gapsBetween(branchesOf(this.inner, inner), branchesOf(this.outer, outer));
    return distinct(gaps).map((each) => ({ ...each, path: step + each.path, origin: each.origin ?? each }));
  }

  changed(name: string, inner: string, outer: string): Gap {
    const [before, after] = this.innerIsOld ? [inner, outer] : [outer, inner];
    return gap(`${name} went from ${before} to ${after}`);
  }

  private gapsBetween(inners: Branch[], outers: Branch[]): Gap[] {
    const comparable = inners.filter((inner) => outers.some(({ kind }) => kind === inner.kind));
    const uncovered = inners.filter((inner) => !comparable.includes(inner));
    const listed = outers.every(({ values }) => values) && outers.length > 0;
    const retyped = listed ? uncovered.filter(({ values, kind }) => !values || kind === 'null') : uncovered;
    const refused = inners
      .filter((inner) => !retyped.includes(inner))
      .flatMap(({ values }) => values ?? [])
      .filter((value) => !outers.some((outer) => accepts(outer, value)));
    return [
      ...(retyped.length > 0 ? [this.changed('type', typeOf(inners), typeOf(outers))] : []),
      ...(refused.length > 0 ? [this.oneSided(`the value${refused.length > 1 ? 's' : ''} ${list(refused)}`)] : []),
      ...comparable.flatMap((inner) => (inner.values ? [] : this.closest(inner, inners, outers))),
    ];
  }

  /** Any outer branch that covers the inner one will do. Failing that, the likeliest counterpart explains why. */
  private closest(inner: Branch, inners: Branch[], outers: Branch[]): Gap[] {
    const ofKind = ({ kind }: Branch): boolean => kind === inner.kind;
    const [siblings, candidates] = [inners.filter(ofKind), outers.filter(ofKind)];
    const tried = candidates.map((outer) => ({ outer, gaps: this.pair(inner, outer) }));
    tried.sort((one, other) => one.gaps.length - other.gaps.length);
    if (tried[0].gaps.length === 0 || siblings.length + candidates.length === 2) return tried[0].gaps;

    const tag = tagOf(inner);
    const isTaken = (outer: Branch): boolean => siblings.some((sibling) => this.pair(sibling, outer).length === 0);
    const counterpart = tried.find(({ outer }) => (tag ? tagOf(outer) === tag : !isTaken(outer)));
    return counterpart?.gaps ?? [this.oneSided(tag ? `the alternative with ${tag}` : 'an alternative')];
  }

  private pair(inner: Branch, outer: Branch): Gap[] {
    if (outer.parts.length + outer.excluded.length === 0 && this.innerIsOld) return [];
    const key = `${keyOf(inner)} ${keyOf(outer)}`;
    const known = this.refuted.get(key) ?? (this.assumed.includes(key) ? [] : undefined);
    if (known) return known;

    const mark = this.assumed.push(key) - 1;
    const gaps = distinct(branchGaps(this, inner, outer));
    if (gaps.length > 0) {
      // Whatever was concluded since may have leaned on this pair.
      this.assumed.length = mark;
      this.refuted.set(key, gaps);
    }
    return gaps;
  }

  private oneSided(what: string): Gap {
    return gap(`${this.innerIsOld ? 'lost' : 'gained'} ${what}`);
  }
}

function keyOf({ document, kind, parts, excluded }: Branch): string {
  const name = (schema: Schema): string => (typeof schema === 'boolean' ? String(schema) : document.pointerOf(schema));
  return JSON.stringify([kind, parts.map(name).sort(), excluded.map(name).sort()]);
}

const list = (values: unknown[]): string => brief([...new Set(values)]).replace(/^\[|\]$/g, '');

function typeOf(branches: Branch[]): string {
  const kinds = new Set<Kind | 'number'>(branches.map(({ kind }) => kind));
  if (kinds.size === 7) return 'any';
  if (kinds.has('fraction')) kinds.delete('integer');
  return [...kinds].join(' or ').replace('fraction', 'number') || 'nothing';
}
