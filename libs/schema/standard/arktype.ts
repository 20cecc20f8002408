import { BIGINT, DATE, OPAQUE, type Marked } from './marks.js';

/** What ArkType tells of a type that has no JSON Schema. */
interface Gap {
  code: string;
  base: Marked;
  domain?: string;
  /** What a morph gives, where it says so. */
  out?: Marked | null;
}

function filled({ code, base, domain, out }: Gap): Marked {
  if (code === 'date') return { ...base, ...DATE };
  if (domain === 'bigint') return { ...base, ...BIGINT };
  if (code === 'morph') return out ?? OPAQUE;
  return ['proto', 'domain', 'unit'].includes(code) ? OPAQUE : base;
}

export const arkTypeOptions = (): object => ({ fallback: filled });
