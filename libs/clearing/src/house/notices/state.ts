import type { Figures, TokyoTime } from '@seisan/kernel';

export const ALERT_KINDS = [
  'close-overdue',
  'timetable-waiting',
  'clock-jumped',
  'price-out-of-range',
  'controls-off',
  'signing-key-unendorsed',
  'close-failed',
  'close-unit-set-aside',
  'journal-rolled-back',
  'journal-truncated',
  'margin-breach',
  'claim-after-final-loss',
  'reconciliation-break',
] as const;

export type AlertKind = (typeof ALERT_KINDS)[number];

export interface Alert {
  /** Names the matter, in the form of an instruction's id, such as `close:2025-04-01`. One alert is open for each. */
  readonly about: string;
  readonly kind: AlertKind;
  /** A sentence of at most 2,000 characters that says what is wrong. */
  readonly text: string;
  readonly figures?: Figures;
  /** The one instrument that it is about, if there is one. */
  readonly instrument?: string;
  /** The one participant that may see it. Without one it is the clearing house's own. */
  readonly participant?: string;
  /** When it should have been dealt with, if there was such a time. */
  readonly deadline?: TokyoTime;
}
