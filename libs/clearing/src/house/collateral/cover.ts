import { add, big, type Decimal, decimal, type DomainEvent, reject, type Rejection } from '@seisan/kernel';
import { askLines } from '../lines';
import { callForMore, meetCalls, requirementOf } from '../margin/margin-calls';
import { participantOf } from '../membership/members';
import type { HouseState } from '../state';
import { collateralValueOf, depositOf, type Purpose } from './deposits';
import type { PoolChange } from './events';
import type { Parcel } from './pool';
import { poolAfter } from './pool-change';
import { keptForDebts, refuseIfShareUndecided } from './secured-debts';

/** The article that requires each deposit. */
const ARTICLES: Record<Purpose, string> = {
  margin: 'SEC-73-34',
  'clearing-fund': 'SEC-16',
  settlement: 'SEC-52',
  'when-issued': 'SEC-70',
  'special-charge': 'SEC-78',
  'customer-buffer': 'IRS-76',
  'default-period': 'JGB-33',
};

/** A substitution that leaves the pool worth no less takes nothing from a debt's security. */
function refuseIfSecuring(state: HouseState, after: PoolChange, requirement: Decimal): Rejection | undefined {
  const { account, purpose, collateralValue: left } = after;
  const undecided =
    purpose === 'clearing-fund' ? refuseIfShareUndecided(state, participantOf(state, account).id) : undefined;
  if (undecided) return undecided;
  const debt = decimal(keptForDebts(state, after));
  if (big(left).gte(add(requirement, debt)) || big(left).gte(poolAfter(state, after).collateralValue))
    return undefined;
  const detail = `${account} must keep ¥${debt} more than its requirement for ${purpose} until what it owes from a default is paid.`;
  return reject('collateral-secures-debt', 'SEC-78', detail, { debt, requirement, left });
}

export function refuseIfLeftShort(
  state: HouseState,
  after: PoolChange,
  { asset, amount }: Parcel,
): Rejection | undefined {
  const { account, purpose, collateralValue: left } = after;
  const requirement =
    askLines(({ collateral }) => collateral?.committed(state, after)) ??
    requirementOf(state, account, purpose);
  if (big(left).gte(requirement)) return refuseIfSecuring(state, after, requirement);
  const detail = `${account} must keep ¥${requirement} for ${purpose}, and would have ¥${left}.`;
  const figures = { amount, deposited: depositOf(state, account, purpose, asset), requirement, left };
  return reject('withdrawal-leaves-shortfall', ARTICLES[purpose], detail, figures);
}

/** Ends the calls that a pool now covers, and calls for what a fall in its value leaves uncovered. */
export function callsAfter(
  state: HouseState,
  { account, purpose, collateralValue }: PoolChange,
): DomainEvent[] {
  const met = meetCalls(state, account, purpose, collateralValue);
  if (purpose === 'settlement' || purpose === 'customer-buffer') return met;
  if (big(collateralValue).gte(collateralValueOf(state, account, purpose))) return met;
  return [
    ...met,
    ...callForMore(state, account, purpose, requirementOf(state, account, purpose), { collateralValue }),
  ];
}
