import {
  big,
  type Decimal,
  decimal,
  Field,
  is,
  larger,
  type Numeric,
  Optional,
  smaller,
} from '@seisan/kernel';
import type Big from 'big.js';
import { wholeYen } from '../../../fields';
import { AMENDMENT_OF_2024 } from '../../../house/parameters/amendment';
import { defineParameter } from '../../../house/parameters/parameter';

class NotionalLimit {
  @Optional(is.integer(1, 100_000), 'Days to maturity, up to and including. Absent from the last.')
  upToDays?: number;

  @Field(wholeYen)
  below!: Decimal;
}

const billions = (upToDays: number | undefined, limit: string): NotionalLimit => ({
  upToDays,
  below: decimal(big(limit).times(1e9)),
});

export const swapTolerance = defineParameter<NotionalLimit[]>({
  name: 'swap-tolerance-notionals',
  summary: 'The notionals below which a swap can be cleared with margin short. With none, no swap can',
  rule: 'IRS-H table 3',
  source: 'rulebook',
  type: is.where(
    is.listOf(is.objectOf(NotionalLimit), 0, 32),
    'a list of at most 32 limits, shortest first',
    // The list is tested before its entries are, so one may still be null.
    (limits: (NotionalLimit | null)[]) =>
      limits.every(
        (limit, index) =>
          index === 0 || (limit?.upToDays ?? Infinity) > (limits[index - 1]?.upToDays ?? Infinity),
      ),
  ),
  initial: [],
  revisions: [
    {
      effectiveDate: AMENDMENT_OF_2024,
      value: [
        billions(46, '640'),
        billions(107, '210'),
        billions(198, '120'),
        billions(381, '110'),
        billions(746, '46'),
        billions(1842, '24'),
        billions(3668, '17'),
        billions(10_973, '12'),
        billions(undefined, '6.7'),
      ],
    },
  ],
});

/** One account's standing, in yen. */
export class MarginStanding {
  @Field(is.unsignedDecimal, 'Margin with the new swaps included.') required!: Decimal;
  @Field(is.unsignedDecimal) deposited!: Decimal;

  @Field(is.unsignedDecimal, "The lesser of the previous day's requirement and today's intraday one.")
  standingRequirement!: Decimal;

  @Field(is.unsignedDecimal, 'To this account, so far today.') bufferApplied!: Decimal;
  @Field(is.unsignedDecimal, 'The most that this account may use.') bufferCap!: Decimal;
  @Field(is.unsignedDecimal, "Of its broker's buffer.") bufferUnapplied!: Decimal;
  @Field(is.unsignedDecimal, 'The shortfall that this account is allowed.') allowance!: Decimal;
  @Field(is.flag, 'Whether its participant is under a credit add-on (IRS-32).') creditAddOn!: boolean;
}

interface SwapSize {
  /** Yen. */
  readonly notional: Numeric;
  readonly remainingDays: number;
}

const ACCEPTANCE_FAILURES = [
  'no-tolerance',
  'notional',
  'allowance',
  'standing-requirement',
  'credit-add-on',
] as const;

export class Acceptance {
  @Field(is.flag) accepted!: boolean;
  @Field(is.unsignedDecimal) bufferToApply!: Decimal;
  @Field(is.unsignedDecimal, 'Required, less deposited, less buffer already applied.') shortfall!: Decimal;

  @Field(
    is.listOf(is.oneOf(ACCEPTANCE_FAILURES), 0, ACCEPTANCE_FAILURES.length),
    'Why a shortfall was not tolerated.',
  )
  failed!: (typeof ACCEPTANCE_FAILURES)[number][];
}

/** IRS-2(1)(26-2) and (54-2). */
export function bufferAvailable(
  buffer: Pick<MarginStanding, 'bufferApplied' | 'bufferCap' | 'bufferUnapplied'>,
): Big {
  return larger(0, smaller(big(buffer.bufferCap).minus(buffer.bufferApplied), buffer.bufferUnapplied));
}

function isBelowLimit({ notional, remainingDays }: SwapSize, limits: readonly NotionalLimit[]): boolean {
  return big(notional).lt(limits.find(({ upToDays = Infinity }) => remainingDays <= upToDays)?.below ?? 0);
}

/** IRS-49(1) and IRS-84-7(1). Each swap of a package must be below its own limit. */
export function testAcceptance(
  standing: MarginStanding,
  swaps: readonly SwapSize[],
  limits: readonly NotionalLimit[],
): Acceptance {
  const { required, deposited, bufferApplied, allowance, standingRequirement, creditAddOn } = standing;
  const shortfall = larger(0, big(required).minus(deposited).minus(bufferApplied));
  const buffer = smaller(shortfall, bufferAvailable(standing));
  const left = shortfall.minus(buffer);

  const failed: Acceptance['failed'] = [];
  if (left.gt(0) && limits.length === 0) failed.push('no-tolerance');
  else if (left.gt(0)) {
    if (!swaps.every((swap) => isBelowLimit(swap, limits))) failed.push('notional');
    if (left.gt(allowance)) failed.push('allowance');
    if (big(deposited).lt(standingRequirement)) failed.push('standing-requirement');
    if (creditAddOn) failed.push('credit-add-on');
  }
  const accepted = failed.length === 0;
  return { accepted, bufferToApply: accepted ? decimal(buffer) : '0', shortfall: decimal(shortfall), failed };
}
