import { type AccessState, noTokens } from './access/state';
import { type ApprovalsState, noApprovals } from './approvals/state';
import type { Balances } from './books/balances';
import { type CollateralState, noCollateral } from './collateral/state';
import type { CorrectionsState } from './corrections/state';
import { type DayState, unopenedDay } from './day/state';
import type { Auctions } from './defaults/auctions/state';
import { type DefaultsState, noDefaults } from './defaults/state';
import { type FeesState, noFees } from './fees/state';
import { type FundsState, noFunds } from './funds/state';
import { type MarginState, noMargin } from './margin/state';
import { type MarketDataState, noMarketData } from './market-data/state';
import { type MembershipState, noMembers } from './membership/state';
import type { Alert } from './notices/state';
import type { Amendments } from './parameters/state';
import type { Securities } from './securities/terms';
import { noInstructions, type SettlementState } from './settlement/state';
import { noStalls, type StallsState } from './stalls/state';

/** What the house's own rules can see. It has no product's part: each line extends it with its own. */
export interface HouseState {
  readonly balances: Balances;
  readonly amendments: Amendments;
  readonly day: DayState;
  /** Those that are open, by what they are about. */
  readonly alerts: Map<string, Alert>;
  readonly access: AccessState;
  readonly approvals: ApprovalsState;
  readonly stalls: StallsState;
  readonly corrections: CorrectionsState;
  readonly membership: MembershipState;
  readonly marketData: MarketDataState;
  readonly securities: Securities;
  readonly collateral: CollateralState;
  readonly margin: MarginState;
  readonly funds: FundsState;
  readonly fees: FeesState;
  readonly settlement: SettlementState;
  readonly auctions: Auctions;
  readonly defaults: DefaultsState;
}

export function emptyHouse(): HouseState {
  return {
    balances: new Map(),
    amendments: new Map(),
    day: unopenedDay(),
    alerts: new Map(),
    access: noTokens(),
    approvals: noApprovals(),
    stalls: noStalls(),
    corrections: {},
    membership: noMembers(),
    marketData: noMarketData(),
    securities: new Map(),
    collateral: noCollateral(),
    margin: noMargin(),
    funds: noFunds(),
    fees: noFees(),
    settlement: noInstructions(),
    auctions: new Map(),
    defaults: noDefaults(),
  };
}
