import type { Fault, IsoDate, Work } from '@seisan/kernel';

export interface StallsState {
  /** Long work that a rule has stopped. While there is any, the ledger takes no business. */
  stalled?: { readonly id: string; readonly work: Work; readonly fault: Fault };
  /** What is passed over, for as long as the business day on which it failed is open. */
  setAside: { readonly date: IsoDate; readonly stage: string; readonly unit?: string }[];
}

export function noStalls(): StallsState {
  return { setAside: [] };
}
