import {
  big,
  type Decimal,
  entryOf,
  floor,
  larger,
  type Numeric,
  proRata,
  smaller,
  sumOf,
} from '@seisan/kernel';
import type Big from 'big.js';
import { balanceOf } from '../books/balances';
import { resultBook, YEN } from '../books/chart';
import { type Purpose, PURPOSES } from '../collateral/deposits';
import { fundRequirementOf } from '../funds/requirements';
import { participantNamed } from '../membership/members';
import type { AccountKind } from '../membership/state';
import { ALL_FUNDS, FUND_QUALIFICATIONS, type Service, SERVICES, WATERFALL_OF } from '../services';
import type { HouseState } from '../state';
import type { ByService, CaseFacts } from './state';

/** Whole yen. A gain is positive. */
export type Results = ReadonlyMap<Service, Big>;

/** One of a defaulter's accounts, before its deposits are used. */
export interface DefaulterAccount {
  readonly results: Results;
  readonly deposits: ReadonlyMap<Purpose, Big>;
  /** COM-23(2): a customer's margin requirement in each commodity qualification. */
  readonly marginKey?: ByService;
}

export interface OwnCover {
  /** By purpose: how much of the deposit is used. */
  readonly used: ReadonlyMap<Purpose, Big>;
  /** With those deposits, and with each surplus set against the other services' losses. */
  readonly results: Results;
}

/** A fraction of a yen goes against the defaulter. */
export function resultsOf(state: HouseState, account: string): Map<Service, Big> {
  return new Map(
    SERVICES.map((each) => [each, floor(balanceOf(state.balances, resultBook(each), account, YEN))]),
  );
}

export function defaulterAccountOf(results: Results, worth: (purpose: Purpose) => Numeric): DefaulterAccount {
  return { results, deposits: new Map(PURPOSES.map((purpose) => [purpose, floor(worth(purpose))])) };
}

export function lossesIn(results: Results, services = SERVICES): Map<Service, Big> {
  return new Map(services.map((service) => [service, larger(big(results.get(service) ?? 0).neg(), 0)]));
}

function credit(results: Map<Service, Big>, amount: Big, weights: ReadonlyMap<Service, Numeric>): void {
  for (const [service, share] of proRata(amount, weights) as Map<Service, Big>) {
    results.set(service, share.plus(results.get(service) ?? 0));
  }
}

/** Sets the surpluses of some services against the losses of others among them, each pro rata. */
function shareSurplus(results: Map<Service, Big>, services: readonly Service[]): void {
  const losses = lossesIn(results, services);
  const surpluses = new Map(services.map((service) => [service, larger(results.get(service) ?? 0, 0)]));
  const moved = smaller(sumOf(losses.values()), sumOf(surpluses.values()));
  for (const [service, share] of proRata(moved, surpluses) as Map<Service, Big>) {
    results.set(service, big(results.get(service) ?? 0).minus(share));
  }
  credit(results, moved, losses);
}

/** A customer's deposits meet that account's own net loss, and nothing else. */
export function coverCustomer({ results: before, deposits, marginKey = {} }: DefaulterAccount): OwnCover {
  const results = new Map(before);
  shareSurplus(results, SERVICES);
  const used = new Map<Purpose, Big>();
  for (const [purpose, deposit] of deposits) {
    const losses = lossesIn(results);
    const taken = smaller(deposit, sumOf(losses.values()));
    const shares = proRata(taken, losses) as Map<Service, Big>;
    const key = new Map(purpose === 'margin' ? (Object.entries(marginKey) as [Service, Decimal][]) : []);
    const keyed = sumOf(Array.from(key.keys(), (service) => shares.get(service) ?? 0));
    credit(results, keyed, key);
    credit(results, taken.minus(keyed), new Map([...shares].filter(([service]) => !key.has(service))));
    shareSurplus(results, [...key.keys()]);
    used.set(purpose, taken);
  }
  return { used, results };
}

/** SEC-78(1), COM-23: the services that a house deposit was made for, and in what proportion. */
function purposeOf(
  state: HouseState,
  facts: CaseFacts,
  purpose: Purpose,
  losses: Results,
): Map<Service, Numeric> {
  if (purpose === 'margin') return new Map(Object.entries(facts.houseMargin) as [Service, Decimal][]);
  if (purpose === 'settlement' || purpose === 'when-issued') return new Map([['cash', 1]]);
  if (purpose === 'customer-buffer') return new Map([['swaps', 1]]);
  if (purpose !== 'clearing-fund') return new Map();
  return new Map(
    ALL_FUNDS.flatMap((fund) => {
      const key = FUND_QUALIFICATIONS[fund].map(
        (service) => [service, losses.get(service) ?? big(0)] as const,
      );
      const weights = new Map<Service, Numeric>(
        key.some(([, loss]) => loss.gt(0)) ? key : key.map(([each]) => [each, 1]),
      );
      return [...(proRata(fundRequirementOf(state, facts.defaulter, fund), weights) as Map<Service, Big>)];
    }),
  );
}

/**
 * Each house deposit goes to the services that it was made for, a surplus then to the others of the same waterfall
 * (SEC-78(2)(1)), and last to the rest (SEC-83-4).
 */
export function coverHouse(
  state: HouseState,
  facts: CaseFacts,
  { results: before, deposits }: DefaulterAccount,
): OwnCover {
  const results = new Map(before);
  for (const [purpose, deposit] of deposits) {
    const losses = lossesIn(results);
    const keys = [
      purposeOf(state, facts, purpose, losses),
      losses,
      new Map([[facts.services[0] ?? 'cash', 1]]),
    ];
    credit(results, deposit, keys.find((key) => sumOf(key.values()).gt(0)) ?? losses);
  }
  const byWaterfall = new Map<string, Service[]>();
  for (const service of SERVICES) entryOf(byWaterfall, WATERFALL_OF[service], () => []).push(service);
  for (const services of [...byWaterfall.values(), SERVICES]) shareSurplus(results, services);
  return { used: deposits, results };
}

/** A firm that has merged into the defaulter leaves it a second house account. */
export function accountsOf(state: HouseState, defaulter: string, kind: AccountKind): string[] {
  return participantNamed(state, defaulter).accounts.filter(
    (id) => state.membership.accounts.get(id)?.kind === kind,
  );
}

export function together(standings: readonly DefaulterAccount[]): DefaulterAccount {
  return defaulterAccountOf(
    new Map(
      SERVICES.map((service) => [service, sumOf(standings.map(({ results }) => results.get(service) ?? 0))]),
    ),
    (purpose) => sumOf(standings.map(({ deposits }) => deposits.get(purpose) ?? 0)),
  );
}

/** What all the defaulter's own resources would leave. The house answers for its customers' shortfalls too. */
export function lossesAfterOwnResources(
  state: HouseState,
  facts: CaseFacts,
  standing: (account: string) => DefaulterAccount,
): Results {
  const shortfalls = accountsOf(state, facts.defaulter, 'customer').map((account) => {
    const { results } = coverCustomer(standing(account));
    return defaulterAccountOf(
      new Map(Array.from(results, ([service, result]) => [service, smaller(result, 0)])),
      () => 0,
    );
  });
  const house = together([...accountsOf(state, facts.defaulter, 'house').map(standing), ...shortfalls]);
  return lossesIn(coverHouse(state, facts, house).results);
}
