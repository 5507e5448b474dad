import {
  add,
  compareText,
  type Decimal,
  type DomainEvent,
  move,
  negate,
  type Place,
  type Posting,
} from '@seisan/kernel';
import { collateralBook, YEN } from '../books/chart';
import { callsAfter } from '../collateral/cover';
import { holdingsIn, keptAt, type Pool, poolKey, poolsHoldingMoreThanYen } from '../collateral/deposits';
import { keepValuations, type PoolChange } from '../collateral/events';
import { noticesOf, poolAfter } from '../collateral/pool-change';
import { defineEvent, planFor, type Stage } from '../define';
import { participantOf } from '../membership/members';
import { incomeOvernight, redemptionOvernight } from '../securities/distributions';
import type { HouseState } from '../state';
import { currencyOf, ENTITLEMENTS, passOn } from './entitlements';

/** The principal takes the bond's place, so that it secures what the bond did. `yen` is the part that is in yen. */
export const DepositRedeemed = defineEvent<PoolChange & { readonly yen: Decimal }>({
  type: 'DepositRedeemed',
  summary: 'A deposited bond was redeemed, and its principal took its place.',
  subjects: ({ account }) => [`account:${account}`],
  evolve: keepValuations,
});

function incomeOn(state: HouseState, pool: Pool): DomainEvent[] {
  const { account, purpose } = pool;
  const participant = participantOf(state, account).id;
  return [...holdingsIn(state, pool)].sort(byAsset).flatMap(([instrument, quantity]) => {
    const depositor = { source: `${account}:${purpose}:${instrument}`, participant, account, quantity };
    return incomeOvernight(state, instrument).flatMap((income) => passOn(state, income, depositor));
  });
}

const byAsset = ([a]: [string, Decimal], [b]: [string, Decimal]): number => compareText(a, b);

function redeem(state: HouseState, pool: Pool): DomainEvent[] {
  const deposited: Place = [collateralBook(pool.purpose), pool.account];
  const flows = new Map<string, Decimal>();
  const postings: Posting[] = [];
  for (const [instrument, face] of [...holdingsIn(state, pool)].sort(byAsset)) {
    if (!redemptionOvernight(state, instrument)) continue;
    const currency = currencyOf(state, instrument);
    flows.set(instrument, negate(face)).set(currency, add(flows.get(currency) ?? '0', face));
    postings.push(
      ...move(face, instrument, deposited, keptAt(instrument)),
      ...move(face, currency, ENTITLEMENTS, deposited),
    );
  }
  if (flows.size === 0) return [];
  const change = poolAfter(state, pool, flows);
  return [
    DepositRedeemed({ ...change, yen: flows.get(YEN) ?? '0' }, postings),
    ...noticesOf(state, change),
    ...callsAfter(state, change),
  ];
}

/** Coupons and dividends are paid out to the depositor. */
export const payDepositIncome: Stage = {
  name: 'pay-deposit-income',
  plan: (state) => planFor(poolsHoldingMoreThanYen(state), poolKey, (pool) => incomeOn(state, pool)),
};

/** It values a pool whole, so it comes once the day's splits have reached the deposits. */
export const redeemDeposits: Stage = {
  name: 'redeem-deposits',
  plan: (state) => planFor(poolsHoldingMoreThanYen(state), poolKey, (pool) => redeem(state, pool)),
};
