import { fields, YEN } from '@seisan/clearing';
import {
  big,
  type Decimal,
  decimal,
  Field,
  is,
  type IsoDate,
  Optional,
  roundUp,
  sumOf,
} from '@seisan/kernel';
import { accountDays } from '../house/account-days';
import type { Close } from '../house/moment';

/** The margin that accounts really had, against what they went on to lose. */
export class Coverage {
  @Field(is.date, 'The day of the losses.') date!: IsoDate;
  @Field(is.count, 'Accounts that had to keep margin at the close before.') observations!: number;
  @Field(is.count, 'Those that now owe more than that margin.') exceptions!: number;
  @Field(is.unsignedDecimal, 'Yen beyond margin, over all the exceptions.') uncovered!: Decimal;
  @Field(is.unsignedDecimal, 'Yen beyond margin, in the largest.') largest!: Decimal;
  @Optional(fields.accountId) largestAccount?: string;
}

/** An account owes its settlement, and what it would cost to buy back its options: margin allowed for both. */
export function exposuresAt(
  close: Close,
  before: Close,
): { observations: number; exceptions: { account: string; excess: Big }[] } {
  const owed = new Map<string, Decimal>();
  for (const day of close.all(accountDays, { date: close.date })) {
    const worth = close.inYen(day.settlement ?? '0', day.currency).plus(day.netOptionValue ?? 0);
    owed.set(day.account, decimal(big(owed.get(day.account) ?? 0).minus(worth)));
  }
  const observed = before
    .all(accountDays, { date: before.date })
    .filter(({ currency, requirement = '0' }) => currency === YEN && requirement !== '0');
  const exceptions = observed
    .map(({ account, requirement = '0' }) => ({
      account,
      excess: roundUp(big(owed.get(account) ?? 0).minus(requirement)),
    }))
    .filter(({ excess }) => excess.gt(0))
    .sort((a, b) => b.excess.cmp(a.excess));
  return { observations: observed.length, exceptions };
}

function coverageAt(close: Close, before: Close): Coverage {
  const { observations, exceptions } = exposuresAt(close, before);
  return {
    date: close.date,
    observations,
    exceptions: exceptions.length,
    uncovered: decimal(sumOf(exceptions.map(({ excess }) => excess))),
    largest: decimal(exceptions[0]?.excess ?? 0),
    largestAccount: exceptions[0]?.account,
  };
}

/** Of each close that is wanted and has one before it. */
export function* coverageOver(
  closes: readonly Close[],
  isWanted: (date: IsoDate) => boolean,
): Generator<Coverage> {
  for (const [place, close] of closes.entries()) {
    const before = closes[place - 1];
    if (before && isWanted(close.date)) yield coverageAt(close, before);
  }
}
