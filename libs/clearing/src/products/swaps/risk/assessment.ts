import {
  big,
  type Decimal,
  decimal,
  type DomainEvent,
  type IsoDate,
  larger,
  type Numeric,
  smaller,
} from '@seisan/kernel';
import { collateralValueOf } from '../../../house/collateral/deposits';
import { MarginCallEnded } from '../../../house/margin/call-events';
import { keepRequirement, openCallsOf } from '../../../house/margin/margin-calls';
import { bufferStanding } from '../buffer/buffer';
import { defineEvent, type WithSwaps } from '../define';
import { otherMarginOf, type SwapRequirement } from './requirement';

export const SWAP_OCCASIONS = ['novation', 'transfer', 'intraday', 'evening', 'end-of-day', 'close'] as const;
type SwapOccasion = (typeof SWAP_OCCASIONS)[number];

interface SwapAssessment extends SwapRequirement {
  readonly date: IsoDate;
  readonly account: string;
  readonly occasion: SwapOccasion;
  readonly bufferApplied: Decimal;
  /** Yen: what the whole account must now keep as margin. At a close, the margin run that follows sets it. */
  readonly accountRequirement?: Decimal;
}

export const SwapMarginAssessed = defineEvent<SwapAssessment>({
  type: 'SwapMarginAssessed',
  summary: "An account's margin for swaps was worked out.",
  subjects: ({ account }) => [`account:${account}`],
  evolve(state, { account, occasion, required, accountRequirement }) {
    const { standing, changedLate, portfolios } = state.swaps;
    if (accountRequirement !== undefined) keepRequirement(state, account, 'margin', accountRequirement);
    if (occasion === 'end-of-day' || occasion === 'close') changedLate.delete(account);
    if (occasion === 'intraday') standing.set(account, { ...standing.get(account), intraday: required });
    else if (occasion !== 'close') standing.set(account, standing.get(account) ?? {});
    else if (required === '0' && !portfolios.has(account)) standing.delete(account);
    else standing.set(account, { closing: required });
  },
});

/** Yen: an account has one margin deposit, and its swaps have what its other business leaves of it. */
export function swapCollateralOf(state: WithSwaps, account: string): Decimal {
  return decimal(
    larger(0, big(collateralValueOf(state, account, 'margin')).minus(otherMarginOf(state, account))),
  );
}

/** IRS-49(1)(3): meeting either the last close's requirement or today's intraday one will do. */
export function standingRequirementOf({ swaps }: WithSwaps, account: string): Decimal {
  const { closing = '0', intraday = closing } = swaps.standing.get(account) ?? {};
  return decimal(smaller(closing, intraday));
}

/** IRS-63, 67: buffer is deducted. Only a close lowers what the last close required. */
export function accountRequirementOf(
  state: WithSwaps,
  account: string,
  required: Decimal,
  buffer: Numeric,
): Decimal {
  const forSwaps = larger(required, state.swaps.standing.get(account)?.closing ?? 0).minus(buffer);
  return decimal(otherMarginOf(state, account).plus(larger(0, forSwaps)));
}

/** Records a requirement during the day, and calls for nothing. `bufferChange` is what the same unit applies or releases. */
export function assessment(
  state: WithSwaps,
  account: string,
  occasion: Exclude<SwapOccasion, 'close'>,
  requirement: SwapRequirement,
  bufferChange: Numeric = 0,
): DomainEvent[] {
  const bufferApplied = decimal(big(bufferStanding(state, account).bufferApplied).plus(bufferChange));
  const accountRequirement = accountRequirementOf(state, account, requirement.required, bufferApplied);
  const isCovered = big(collateralValueOf(state, account, 'margin')).gte(accountRequirement);
  return [
    SwapMarginAssessed({
      date: state.day.businessDate,
      account,
      occasion,
      ...requirement,
      bufferApplied,
      accountRequirement,
    }),
    ...(isCovered ? openCallsOf(state, account, 'margin') : []).map(({ id }) =>
      MarginCallEnded({ id, account, outcome: 'met' }),
    ),
  ];
}
