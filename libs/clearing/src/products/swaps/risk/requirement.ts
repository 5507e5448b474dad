import { big, type Decimal, decimal, Field, is, larger, roundUp, sumOf, truncate } from '@seisan/kernel';
import type Big from 'big.js';
import { type Method, METHODS } from '../../../house/margin/model/simulation';
import { yenPerUnit } from '../../../house/market-data/prices';
import { creditAddOnOf, marginAddOnOf } from '../../../house/membership/measures-in-force';
import { participantOf } from '../../../house/membership/members';
import { SWAP_CURRENCIES } from '../conventions';
import { isSparedCreditAddOn } from '../cross-margin/backup-brokers';
import type { WithSwaps } from '../define';
import { unpaidBy } from '../life/payments';
import { variationHeld } from '../life/variation';
import type { SwapTerms } from '../terms';
import { type SwapHoldings, SwapRisk } from './swap-risk';

export const SWAP_SERVICE = 'swaps';

/** In yen. */
export class SwapRequirement {
  @Field(is.unsignedDecimal, 'The mean of the worst losses.') initialMargin!: Decimal;
  @Field(is.oneOf(METHODS)) method!: Method;
  @Field(is.signedDecimal, 'Value lost since the last close; negative for a gain.') unmarkedLoss!: Decimal;
  @Field(is.unsignedDecimal, "Of the last close's payments.") unpaid!: Decimal;
  @Field(is.unsignedDecimal, 'From measures against the participant.') addOn!: Decimal;
  @Field(is.unsignedDecimal, 'All of these, with no buffer deducted.') required!: Decimal;
}

export function swapCreditAddOn(state: WithSwaps, account: string, initialMargin: Decimal): Decimal {
  return isSparedCreditAddOn(state, account)
    ? '0'
    : creditAddOnOf(state, participantOf(state, account).id, initialMargin);
}

function otherServicesOf({ margin }: WithSwaps, account: string): Big {
  const services = [...(margin.byService.get(account) ?? [])];
  return sumOf(services.flatMap(([service, requirement]) => (service === SWAP_SERVICE ? [] : requirement)));
}

/** Yen: what the account's other business takes of its margin deposit, as last assessed. */
export function otherMarginOf(state: WithSwaps, account: string): Big {
  const others = otherServicesOf(state, account);
  return others.plus(marginAddOnOf(state, account, others));
}

/** Whole yen: the variation margin that a close would now call for. A fraction is the last close's rounding. */
export function unmarkedLossOf(state: WithSwaps, account: string, { value }: SwapHoldings): Big {
  const held = SWAP_CURRENCIES.map((currency) => {
    const amount = variationHeld(state, account, currency);
    return amount === '0' ? 0 : big(amount).times(yenPerUnit(state, currency));
  });
  return truncate(sumOf(held).minus(value));
}

function requirementFor(
  state: WithSwaps,
  account: string,
  { holdings, simulation }: SwapHoldings,
  unmarkedLoss: Big,
  unpaid: Big,
): SwapRequirement {
  const { amount: initialMargin, method } = simulation.riskOf(holdings);
  const base = larger(0, unmarkedLoss.plus(unpaid).plus(initialMargin));
  const others = otherServicesOf(state, account);
  const raised = big(marginAddOnOf(state, account, others.plus(base))).minus(
    marginAddOnOf(state, account, others),
  );
  const addOn = raised.plus(swapCreditAddOn(state, account, initialMargin));
  return {
    initialMargin,
    method,
    unmarkedLoss: decimal(unmarkedLoss),
    unpaid: decimal(unpaid),
    addOn: decimal(addOn),
    required: decimal(base.plus(addOn)),
  };
}

/** IRS-H table 2, 1: everything has just been marked, and is about to be paid. */
export function closingRequirementOf(state: WithSwaps, account: string, risk: SwapRisk): SwapRequirement {
  return requirementFor(state, account, risk.holdingsOf(account), big(0), big(0));
}

interface Supposing {
  readonly swaps?: readonly SwapTerms[];
  /** They bring their variation margin with them, so their value is no gain or loss. */
  readonly transferred?: boolean;
  readonly risk?: SwapRisk;
}

/** IRS-H table 2, 2 and 3: on the latest curves, with what has been lost since the close and what is unpaid. */
export function intradayRequirementOf(
  state: WithSwaps,
  account: string,
  { swaps = [], transferred, risk = new SwapRisk(state) }: Supposing = {},
): SwapRequirement {
  const portfolio = risk.holdingsOf(account, swaps);
  const unmarkedLoss = unmarkedLossOf(state, account, transferred ? risk.swapsIn(account) : portfolio);
  return requirementFor(state, account, portfolio, unmarkedLoss, roundUp(unpaidBy(state, account)));
}
