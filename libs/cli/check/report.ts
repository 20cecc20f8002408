export type FindingKind =
  'dead-link' | 'invalid-document' | 'broken-schema' | 'uncached-schema' | 'contradicted-action' | 'refused-action';

export interface Remark {
  url: string;
  message: string;
  /** Further URLs of which the same is true. */
  others: string[];
}

export interface Finding extends Remark {
  kind: FindingKind;
}

interface Counts {
  /** URLs fetched with GET, schemas aside. */
  pages: number;
  /** Documents validated against a schema, embedded ones too. */
  documents: number;
  schemas: number;
  /** Actions compared with OPTIONS. */
  actions: number;
}

export interface CheckReport extends Counts {
  url: string;
  findings: Finding[];
  /** What could not be checked, and why. These are no faults. */
  unchecked: Remark[];
  /** With `act`: the actions that succeeded, in order. */
  taken?: { rel: string; method: string; url: string; status: number }[];
}

/** Gathers a report. One fault in a thousand items makes one finding. */
export class Notes {
  readonly counts: Counts = { pages: 0, documents: 0, schemas: 0, actions: 0 };
  taken: CheckReport['taken'];
  private readonly findings = new Map<string, { kind: FindingKind; message: string; urls: Set<string> }>();
  private readonly skipped = new Map<string, Set<string>>();

  /** Findings with the same `cause` are told once, in the words of the first. */
  find(kind: FindingKind, url: string, message: string, cause = message): void {
    const finding = this.findings.get(`${kind} ${cause}`) ?? { kind, message, urls: new Set<string>() };
    finding.urls.add(url);
    this.findings.set(`${kind} ${cause}`, finding);
  }

  skip(url: string, reason: string): void {
    this.skipped.set(reason, (this.skipped.get(reason) ?? new Set<string>()).add(url));
  }

  report(url: string): CheckReport {
    const remark = (message: string, [first, ...others]: Set<string>): Remark => ({ url: first, message, others });
    return {
      url,
      ...this.counts,
      findings: [...this.findings.values()].map(({ kind, message, urls }) => ({ kind, ...remark(message, urls) })),
      unchecked: [...this.skipped].map(([reason, urls]) => remark(reason, urls)),
      ...(this.taken && { taken: this.taken }),
    };
  }
}
