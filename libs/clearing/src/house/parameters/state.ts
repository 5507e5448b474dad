import type { IsoDate } from '@seisan/kernel';

interface Amendment {
  readonly effectiveDate: IsoDate;
  readonly value: unknown;
}

/** By parameter name, in order of effect. Of two with one date, the later made comes last and prevails. */
export type Amendments = Map<string, Amendment[]>;
