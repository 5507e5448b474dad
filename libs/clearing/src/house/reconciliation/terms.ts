import { big, type Decimal, Field, is, type IsoDate, Optional } from '@seisan/kernel';
import { recordId, underlyingId } from '../../fields';

/** All the `depository:` books together, since a depository does not know why the clearing house holds an issue. */
export const DEPOSITORY = 'depository';

export const CUSTODY_BOOK = is.matching(
  /^(bank|depository(:[a-z-]{1,20})?)$/,
  '"bank", "depository", or one depository book such as "depository:collateral"',
  'bank',
);

/** Of each side, so that a comparison fits in a commit. */
export const MAX_MOVEMENTS_LISTED = 500;

export class StatedMovement {
  @Field(is.date) date!: IsoDate;
  @Field(is.signedDecimal, 'Into the clearing house, or if negative out of it.') amount!: Decimal;
  @Optional(is.text(64), 'The end-to-end id.') instruction?: string;
  @Optional(is.text(64), "The bank's or the depository's.") reference?: string;
  @Optional(is.count, "Of the event, for one of the ledger's.") position?: number;
}

const movements = is.listOf(is.objectOf(StatedMovement), 0, MAX_MOVEMENTS_LISTED);

/** One asset's balance at the end of one day, as its keeper states it and as the books have it. */
export class Reconciliation {
  @Field(is.date) date!: IsoDate;
  @Field(CUSTODY_BOOK) book!: string;
  @Field(underlyingId, 'A currency or an issue.') asset!: string;
  @Field(is.signedDecimal, 'What the bank or the depository says that it holds.') stated!: Decimal;
  @Field(is.signedDecimal, 'What the books say that it holds.') inLedger!: Decimal;
  @Field(is.flag, 'Whether the statement gave its movements, as a camt.053 does.') itemised!: boolean;
  @Field(movements) onlyInStatement!: readonly StatedMovement[];
  @Field(movements, "Unless itemised: the ledger's movements in which a new difference may lie.")
  onlyInLedger!: readonly StatedMovement[];
  @Optional(is.count, 'Further movements on one side only, beyond those listed.') unlisted?: number;
  @Optional(recordId, 'An earlier break, since explained, which this one only repeats.') explainedIn?: string;
}

/** Two movements that cancel out are a break too, though the balances agree. */
export function isBreak({ stated, inLedger, onlyInStatement, onlyInLedger }: Reconciliation): boolean {
  return !big(stated).eq(inLedger) || onlyInStatement.length + onlyInLedger.length > 0;
}

export function breakIdOf({ date, book, asset }: Reconciliation): string {
  return `REC-${date.replaceAll('-', '')}-${book.replace(':', '.')}-${asset}`;
}
