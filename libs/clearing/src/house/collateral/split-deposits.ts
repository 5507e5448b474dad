import {
  big,
  type Decimal,
  decimal,
  type DomainEvent,
  known,
  move,
  type Numeric,
  truncate,
} from '@seisan/kernel';
import type Big from 'big.js';
import { collateralBook } from '../books/chart';
import { defineEvent, planFor, type Stage } from '../define';
import { splitsTakingEffect } from '../market-data/share-splits';
import type { ShareSplit } from '../market-data/state';
import { SecurityUpdated } from '../securities/update-security';
import type { HouseState } from '../state';
import { callsAfter } from './cover';
import { depositOf, keptAt, type Pool, poolKey, poolsHoldingMoreThanYen } from './deposits';
import { keepValuations, type PoolChange } from './events';
import { noticesOf, poolAfter } from './pool-change';

export const DepositSplit = defineEvent<PoolChange>({
  type: 'DepositSplit',
  summary: 'Deposited shares were converted at a split.',
  subjects: ({ account }) => [`account:${account}`],
  evolve: keepValuations,
});

export const SplitTookEffect = defineEvent<{ instrument: string }>({
  type: 'SplitTookEffect',
  summary: 'A split took effect at the depository.',
  audience: 'public',
  subjects: ({ instrument }) => [`underlying:${instrument}`],
  evolve({ marketData: { shareSplits } }, { instrument }) {
    shareSplits.set(instrument, { ...known(shareSplits.get(instrument), 'a split'), tookEffect: true });
  },
});

/** The issuer pays the holder for a fraction of a share, outside the ledger. */
function wholeSharesAfter(quantity: Numeric, { sharesBefore, sharesAfter }: ShareSplit): Big {
  return truncate(big(quantity).times(sharesAfter).div(sharesBefore));
}

/** All of a pool's splits go together, since it is valued whole and each is already priced in new shares. */
function splitPool(state: HouseState, pool: Pool, splits: readonly ShareSplit[]): DomainEvent[] {
  const { account, purpose } = pool;
  const flows = new Map<string, Decimal>();
  for (const split of splits) {
    const held = depositOf(state, account, purpose, split.instrument);
    if (held !== '0') flows.set(split.instrument, decimal(wholeSharesAfter(held, split).minus(held)));
  }
  if (flows.size === 0) return [];
  const change = poolAfter(state, pool, flows);
  const postings = [...flows].flatMap(([asset, added]) =>
    move(added, asset, keptAt(asset), [collateralBook(purpose), account]),
  );
  return [DepositSplit(change, postings), ...noticesOf(state, change), ...callsAfter(state, change)];
}

const splitDeposits: Stage = {
  name: 'split-deposits',
  plan(state) {
    const splits = splitsTakingEffect(state);
    const pools = splits.length === 0 ? [] : poolsHoldingMoreThanYen(state);
    return planFor(pools, poolKey, (pool) => splitPool(state, pool, splits));
  },
};

/** The listed quantity follows, so that no deposit becomes a concentration by being split. */
const splitListedQuantities: Stage = {
  name: 'split-listed-quantities',
  plan: (state) =>
    planFor(
      splitsTakingEffect(state),
      ({ instrument }) => instrument,
      (split) => {
        const { instrument } = split;
        const listed = state.securities.get(instrument)?.listedQuantity;
        if (listed === undefined) return [SplitTookEffect({ instrument })];
        const listedQuantity = Math.max(wholeSharesAfter(listed, split).toNumber(), 1);
        return [SecurityUpdated({ instrument, listedQuantity }), SplitTookEffect({ instrument })];
      },
    ),
};

export const SPLITTING_DEPOSITS: readonly Stage[] = [splitDeposits, splitListedQuantities];
