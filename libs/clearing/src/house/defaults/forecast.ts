import { big, type Decimal, decimal, entryOf, floor, larger, type Numeric, sumOf } from '@seisan/kernel';
import { balanceOf } from '../books/balances';
import { YEN } from '../books/chart';
import { collateralValueOf, type Purpose } from '../collateral/deposits';
import { participantNamed } from '../membership/members';
import { type Service, SERVICES, type Tier } from '../services';
import type { HouseState } from '../state';
import { resultOf } from './case';
import { accruedTo, type Debt, debtsIn, paymentsToSetOff, withheldOutsideInstructions } from './debts';
import {
  type DefaulterAccount,
  defaulterAccountOf,
  lossesAfterOwnResources,
  type Results,
} from './own-resources';
import { partyOf } from './payers';
import { type SharedLoss, shareLosses } from './sharing';
import type { ByService, CaseFacts, DefaultCase } from './state';

/** Yen that one of the defaulter's accounts would lose beyond what is booked; negative for a gain. */
export interface FurtherLoss {
  readonly account: string;
  readonly service: Service;
  readonly loss: Numeric;
}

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
    ...paymentsToSetOff(state, facts.defaulter).flatMap((open) => debtsIn(state, facts, open)),
    ...participantNamed(state, facts.defaulter).accounts.flatMap((account) =>
      accruedTo(state, facts, account),
    ),
    ...withheldOutsideInstructions(state, facts.defaulter),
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
    return defaulterAccountOf(new Map(results), (purpose) => worth(account, purpose));
  };
}

export interface LossFigures {
  /** What the defaulter's deposits meet. */
  readonly ownResources: ByService;
  /** What they leave. */
  readonly losses: ByService;
}

/** Unless told otherwise it counts collateral as last valued. */
export function lossFigures(
  state: HouseState,
  facts: CaseFacts,
  further: readonly FurtherLoss[],
  worth: Worth = (account, purpose) => collateralValueOf(state, account, purpose),
): LossFigures {
  const whole = lossesAfterOwnResources(
    state,
    facts,
    defaulterAccountsOf(state, facts, further, () => 0),
  );
  const left = lossesAfterOwnResources(state, facts, defaulterAccountsOf(state, facts, further, worth));
  const met = new Map(
    Array.from(whole, ([service, loss]) => [service, larger(loss.minus(left.get(service) ?? 0), 0)]),
  );
  return { ownResources: byService(met), losses: byService(left) };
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
  return { ...figures, ...shareLosses(state, found, figures.losses) };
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
