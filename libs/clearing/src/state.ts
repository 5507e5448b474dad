import { type AccessState, noTokens } from './house/access/state';
import type { Balances } from './house/books/balances';
import { type CashState, noCashBusiness } from './products/cash/state';
import { type CollateralState, noCollateral } from './house/collateral/state';
import { type DayState, unopenedDay } from './house/day/state';
import type { Auctions } from './house/defaults/auctions/state';
import { type CloseOutState, noCloseOuts } from './products/listed/default/state';
import { type DefaultsState, noDefaults } from './house/defaults/state';
import { type FundsState, noFunds } from './house/funds/state';
import { type JgbOtcState, noJgbOtcBusiness } from './products/jgb-otc/state';
import { type ListedState, noListedBusiness } from './products/listed/state';
import { type MarginState, noMargin } from './house/margin/state';
import { type MarketDataState, noMarketData } from './house/market-data/state';
import { type MembershipState, noMembers } from './house/membership/state';
import type { Amendments } from './house/parameters/state';
import type { Securities } from './house/securities/terms';
import { noInstructions, type SettlementState } from './house/settlement/state';
import { noSwaps, type SwapsState } from './products/swaps/state';

/** The writer's memory: open business only, as plain data. Nothing but an event's `evolve` changes it. */
export interface ClearingState {
  readonly balances: Balances;
  readonly amendments: Amendments;
  readonly day: DayState;
  readonly access: AccessState;
  readonly membership: MembershipState;
  readonly marketData: MarketDataState;
  readonly securities: Securities;
  readonly listed: ListedState;
  readonly cash: CashState;
  readonly collateral: CollateralState;
  readonly swaps: SwapsState;
  readonly jgbOtc: JgbOtcState;
  readonly margin: MarginState;
  readonly funds: FundsState;
  readonly settlement: SettlementState;
  readonly auctions: Auctions;
  readonly closeOuts: CloseOutState;
  readonly defaults: DefaultsState;
}

export function initialState(): ClearingState {
  return {
    balances: new Map(),
    amendments: new Map(),
    day: unopenedDay(),
    access: noTokens(),
    membership: noMembers(),
    marketData: noMarketData(),
    securities: new Map(),
    listed: noListedBusiness(),
    cash: noCashBusiness(),
    collateral: noCollateral(),
    swaps: noSwaps(),
    jgbOtc: noJgbOtcBusiness(),
    margin: noMargin(),
    funds: noFunds(),
    settlement: noInstructions(),
    auctions: new Map(),
    closeOuts: noCloseOuts(),
    defaults: noDefaults(),
  };
}
