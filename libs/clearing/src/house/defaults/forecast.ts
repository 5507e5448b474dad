import {
  big,
  type Decimal,
  decimal,
  entryOf,
  floor,
  larger,
  type Numeric,
  smaller,
  sumOf,
  truncate,
} from '@seisan/kernel';
import { balanceOf } from '../books/balances';
import { YEN } from '../books/chart';
import { collateralValueOf, type Purpose } from '../collateral/deposits';
import { participantNamed } from '../membership/members';
import { type Service, SERVICES, type Tier } from '../services';
import type { HouseState } from '../state';
import { resultOf } from './case';
import { isShareOfLoss, outstandingIn, repaidIn, totalIn } from './charges';
import { type Debt, unsettledBy } from './debts';
import {
  type DefaulterAccount,
  defaulterAccountOf,
  lossesAfterOwnResources,
  lossesIn,
  type Results,
} from './own-resources';
import { partyOf } from './payers';
import { type SharedLoss, shareLosses } from './sharing';
import type { ByService, CaseFacts, DefaultCase, FurtherLoss } from './state';

/** Yen: what a deposit is taken to be worth. */
export type Worth = (account: string, purpose: Purpose) => Numeric;

export function byService(amounts: Results): ByService {
  return Object.fromEntries(
    [...amounts].filter(([, amount]) => !amount.eq(0)).map(([each, amount]) => [each, decimal(amount)]),
  );
}

/** How each account would stand once set off. Money that goes against securities is taken to be worth them. */
export function defaulterAccountsOf(
  state: HouseState,
  facts: CaseFacts,
  further: readonly FurtherLoss[],
  worth: Worth,
): (account: string) => DefaulterAccount {
  const debts = new Map<string, Debt[]>();
  for (const debt of [
    ...unsettledBy(state, facts),
    ...further.map(({ account, service, loss }) => ({ account, service, amount: decimal(big(loss).neg()) })),
  ]) {
    entryOf(debts, `${debt.account} ${debt.service}`, () => []).push(debt);
  }
  return (account) => {
    const results = SERVICES.map((service) => {
      const booked = balanceOf(state.balances, ...resultOf(account, service), YEN);
      const toCome = debts.get(`${account} ${service}`)?.map(({ amount }) => amount) ?? [];
      return [service, floor(sumOf([booked, ...toCome]))] as const;
    });
    return {
      ...defaulterAccountOf(new Map(results), (purpose) => worth(account, purpose)),
      marginKey: facts.customerMargin?.[account],
    };
  };
}

export interface LossFigures {
  /** What the defaulter's deposits meet. */
  readonly ownResources: ByService;
  /** What they leave. */
  readonly losses: ByService;
}

/**
 * Unless told otherwise it counts collateral as last valued. A loss that has been reopened still includes what was
 * recovered and paid back of it.
 */
export function lossFigures(
  state: HouseState,
  facts: DefaultCase,
  further: readonly FurtherLoss[],
  worth: Worth = (account, purpose) => collateralValueOf(state, account, purpose),
): LossFigures {
  const whole = lossesAfterOwnResources(
    state,
    facts,
    defaulterAccountsOf(state, facts, further, () => 0),
  );
  const left = lossesAfterOwnResources(state, facts, defaulterAccountsOf(state, facts, further, worth));
  const repaid = repaidIn(facts).filter(isShareOfLoss);
  const survivorsOwn = [...outstandingIn(facts).values()].filter((charge) => !isShareOfLoss(charge));
  const forEach = (figure: (service: Service, left: Big) => Big): ByService =>
    byService(new Map(Array.from(left, ([service, loss]) => [service, figure(service, loss)])));
  return {
    ownResources: forEach((service, loss) =>
      larger(big(whole.get(service) ?? 0).minus(loss), 0).plus(facts.usedBefore[service] ?? 0),
    ),
    losses: forEach((service, loss) =>
      larger(loss.minus(totalIn(service, survivorsOwn)), 0).plus(totalIn(service, repaid)),
    ),
  };
}

/**
 * SEC-79-3: by swap account, the part of the loss that stems from a survivor's cross-margined futures. It is so much
 * of what the defaulter's deposits left as those futures' loss is of all that its swap accounts lost. That is
 * known only until the deposits have been used, so a reopened loss keeps the figures that it had.
 */
export function crossMarginLossesOf(
  state: HouseState,
  found: DefaultCase,
  further: readonly FurtherLoss[],
  { losses }: LossFigures,
): Readonly<Record<string, Decimal>> {
  const crossMargined = Object.keys(found.crossMargined);
  if (found.finalOn !== undefined || crossMargined.length === 0) return found.crossMarginLosses;
  const { accounts } = participantNamed(state, found.defaulter);
  const standing = defaulterAccountsOf(state, found, further, () => 0);
  const lost = new Map(
    accounts.map((account) => [account, lossesIn(standing(account).results).get('swaps') ?? big(0)]),
  );
  const whole = sumOf(lost.values());
  const parts = crossMargined.map((account) => {
    const toCome = sumOf(further.flatMap((each) => (each.account === account ? (each.onFutures ?? 0) : [])));
    const onFutures = smaller(
      larger(toCome.minus(found.futuresResults.get(account) ?? 0), 0),
      lost.get(account) ?? 0,
    );
    return [
      account,
      onFutures.eq(0) ? '0' : decimal(truncate(onFutures.times(losses.swaps ?? 0).div(whole))),
    ] as const;
  });
  return Object.fromEntries(parts);
}

type Forecast = SharedLoss & LossFigures;

/**
 * What each tier would bear if the loss were fixed now, with these further losses. It records nothing. To count
 * an auction that is not yet recorded, pass `{ ...found, auctions: [...found.auctions, conduct] }` as the case.
 */
export function forecastCharges(
  state: HouseState,
  found: DefaultCase,
  further: readonly FurtherLoss[] = [],
): Forecast {
  const figures = lossFigures(state, found, further);
  const crossMarginLosses = crossMarginLossesOf(state, found, further, figures);
  return { ...figures, ...shareLosses(state, { ...found, crossMarginLosses }, figures.losses) };
}

/** Yen, by participant or `CCP`: what some tiers come to. */
export function totalsByParticipant(
  state: HouseState,
  { charges }: Pick<SharedLoss, 'charges'>,
  tiers: readonly Tier[],
): Map<string, Decimal> {
  const totals = new Map<string, Decimal>();
  for (const { tier, payer, amount } of charges) {
    const party = partyOf(state, payer);
    if (tiers.includes(tier)) totals.set(party, decimal(big(amount).plus(totals.get(party) ?? 0)));
  }
  return totals;
}
