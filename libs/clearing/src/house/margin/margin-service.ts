import type { Decimal, Numeric } from '@seisan/kernel';
import type { Preparation } from '../day/plans';
import type { Fund, Service } from '../services';
import type { HouseState } from '../state';
import type { MarginModel } from './model/margin-model';
import { Simulation } from './model/simulation';
import type { Occasion, Quotes } from './quotes';
import type { ServiceMargin } from './service-margin';
import type { NotedMargin } from './state';

/** A trade that has not been made. */
export interface SupposedTrade {
  readonly instrument: string;
  /** Negative for a sale. */
  readonly units: number;
  readonly price?: Decimal;
}

/** What a service is told of the run that it takes part in. */
export interface RunContext {
  readonly occasion: Occasion;
  readonly quotes: Quotes;
  /** Net listed lots, by instrument, that some service has taken over. */
  lotsTakenOver(account: string): ReadonlyMap<string, number>;
}

/** A service's part in one run, during which the market stands still. It must never throw. */
export interface Assessor {
  /** Nothing for an account with no business in the service. It gets only the trades that it `clears`. */
  marginOf(account: string, trades: readonly SupposedTrade[]): ServiceMargin | undefined;
  /** Yen, for each registered stress scenario in order: see `Simulation.stressLossesOf`. */
  stressLossesOf(account: string): readonly number[];
  /** Yen: what marking the account at the run's prices would cost it, which is where a scenario starts from. */
  unmarkedLossOf?(account: string): Big;
  /** Groundwork for margining all these accounts as they stand, in short steps. No figure depends on it. */
  preparationsFor?(accounts: readonly string[]): Preparation[];
  /** Whether a what-if in this instrument is for this service. */
  clears?(instrument: string): boolean;
  /** What it would have to leave out for want of a price. An intraday run or a what-if is refused for it. */
  unpricedIn?(account: string, trades: readonly SupposedTrade[]): readonly string[];
}

export type NotedClose = Pick<NotedMargin, 'date' | 'lastPrices'>;

export interface Costs<Held> {
  /** Yen: what closing them out now would cost, with all that they have lost since. Negative for a gain. */
  of(held: Held): Numeric;
}

/** How a service's positions at one close are tested at a later one. `Held` is plain data, and is never changed. */
export interface Review<State, Held> {
  /** For an event's `evolve`, so it only copies: each account's positions as they stand, as it is asked for. */
  note(state: State, services: readonly Service[]): Iterable<readonly [account: string, held: Held]>;
  /** For one close, so that what the accounts share is worked out once. */
  costs(state: State, noted: NotedClose): Costs<Held>;
}

/** One line of business that takes margin. Services never offset each other. Each belongs to a product line. */
export interface MarginService<State extends HouseState = HouseState> {
  readonly name: string;
  /** Those that it margins together. */
  readonly services: readonly Service[];
  /** The fund that stands behind it, which its margin and stress losses size. */
  readonly fund?: Fund;
  readonly review: Review<State, unknown>;
  accountsIn(state: State, occasion?: Occasion): Iterable<string>;
  /** Cross-margining: net listed lots, by instrument, that it margins itself. They leave listed margin and fund. */
  lotsTakenOver?(state: State, account: string): ReadonlyMap<string, number>;
  /** With `only`, it margins that one of its services as if an account held no others. */
  assessor(state: State, run: RunContext, only?: Service): Assessor;
}

/** A model on the ledger's histories and stress scenarios, as they now stand. */
export function simulationOn(state: HouseState, model: MarginModel): Simulation {
  return new Simulation(model, {
    today: state.day.businessDate,
    stressScenarios: state.margin.stressScenarios,
    historyOf: (factor) => state.marketData.histories.get(factor),
  });
}
