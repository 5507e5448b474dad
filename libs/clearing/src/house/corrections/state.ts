import type { Decimal, IsoDate } from '@seisan/kernel';
import { Security } from '../securities/terms';
import type { Service } from '../services';

/** Yen that a correction gives one account, or if negative takes from it. */
export interface Difference {
  readonly account: string;
  readonly service: Service;
  /** The series or the security that it arose in. */
  readonly instrument: string;
  readonly amount: Decimal;
  /** Of the net payment that it belonged in. Without one, it waits for the next close. */
  readonly valueDate?: IsoDate;
  /** The gross payment that has been revised by it, so that it is not accrued. */
  readonly instruction?: string;
}

export interface CorrectionsState {
  /** The latest, whose long work may still be running. */
  latest?: {
    readonly id: string;
    readonly text: string;
    /** By participant, until it has been told. */
    readonly differences: Map<string, Difference[]>;
  };
  /** The terms that the latest amendment of a security replaced. */
  formerSecurity?: Security;
}
