import { add, big, type Decimal, decimal, type DomainEvent, is, type Subject, sumOf } from '@seisan/kernel';
import { defineEvent, planFor, type Stage } from '../define';
import { isOwnGroupPaper } from '../membership/measures-in-force';
import { participantNamed, participantOf } from '../membership/members';
import { defineParameter } from '../parameters/parameter';
import { isBond } from '../securities/terms';
import type { HouseState } from '../state';
import { depositOf, holdingsIn, type Pool, poolsHoldingMoreThanYen, PURPOSES } from './deposits';
import type { Flows } from './pool-change';
import { type Flag, FLAG_KINDS } from './state';

const concentrationLimit = defineParameter({
  name: 'collateral-concentration-limit',
  summary:
    "The percentage of an issue's listed shares or units above which a participant's deposit is flagged",
  rule: 'SEC-29-4',
  source: 'rulebook',
  type: is.decimalBetween('0', '100'),
  initial: '5',
});

type Stake = Omit<Flag, 'kind'>;

const stakeKey = ({ participant, instrument }: Stake): string => `${participant} ${instrument}`;
export const flagKey = (flag: Flag): string => `${stakeKey(flag)} ${flag.kind}`;

const subjects = ({ participant }: Flag): Subject[] => [`participant:${participant}`];

/** `limit` is the most that would not be a concentration. */
export const CollateralFlagged = defineEvent<Flag & { readonly quantity: Decimal; readonly limit?: Decimal }>(
  {
    type: 'CollateralFlagged',
    summary:
      "A deposit was flagged as too large a part of an issue, or as issued by the depositor's own group.",
    subjects,
    evolve({ collateral }, { participant, instrument, kind }) {
      const flag = { participant, instrument, kind };
      collateral.flags.set(flagKey(flag), flag);
    },
  },
);

export const CollateralFlagCleared = defineEvent<Flag>({
  type: 'CollateralFlagCleared',
  summary: 'A flagged deposit no longer gives cause for concern.',
  subjects,
  evolve({ collateral }, flag) {
    collateral.flags.delete(flagKey(flag));
  },
});

/** SEC-29-4(1): the clearing deposits of SEC-74, and margin for the participant's own account. */
function isWatched(state: HouseState, { account, purpose }: Pool): boolean {
  if (purpose === 'margin') return state.membership.accounts.get(account)?.kind === 'house';
  return purpose !== 'special-charge';
}

function watchedQuantity(state: HouseState, { participant, instrument }: Stake): Decimal {
  const quantities = participantNamed(state, participant).accounts.flatMap((account) =>
    PURPOSES.filter((purpose) => isWatched(state, { account, purpose })).map((purpose) =>
      depositOf(state, account, purpose, instrument),
    ),
  );
  return decimal(sumOf(quantities));
}

function flagChanges(
  state: HouseState,
  { participant, instrument }: Stake,
  quantity: Decimal,
): DomainEvent[] {
  const security = state.securities.get(instrument);
  if (!security) return [];
  const listed = isBond(security) ? undefined : security.listedQuantity;
  const limit =
    listed === undefined ? undefined : decimal(big(listed).times(concentrationLimit.in(state)).times('0.01'));
  const applies = {
    concentration: limit !== undefined && big(quantity).gt(limit),
    'own-group': quantity !== '0' && isOwnGroupPaper(state, participant, security),
  };
  return FLAG_KINDS.flatMap((kind): DomainEvent[] => {
    const flag = { participant, instrument, kind };
    if (applies[kind] === state.collateral.flags.has(flagKey(flag))) return [];
    if (!applies[kind]) return [CollateralFlagCleared(flag)];
    return [CollateralFlagged({ ...flag, quantity, limit: kind === 'concentration' ? limit : undefined })];
  });
}

export function flagsAfter(state: HouseState, pool: Pool, flows: Flows): DomainEvent[] {
  if (!isWatched(state, pool)) return [];
  const participant = participantOf(state, pool.account).id;
  return [...flows]
    .filter(([asset]) => state.securities.has(asset))
    .flatMap(([instrument, flow]) => {
      const stake = { participant, instrument };
      return flagChanges(state, stake, add(watchedQuantity(state, stake), flow));
    });
}

/** A flag can also come or go with no movement: a listed quantity, a group or the limit may change. */
export const reviewFlags: Stage = {
  name: 'review-collateral-flags',
  plan(state) {
    const stakes = new Map<string, Stake & { quantity: Decimal }>();
    const count = (stake: Stake, quantity: Decimal): void => {
      const key = stakeKey(stake);
      stakes.set(key, { ...stake, quantity: add(stakes.get(key)?.quantity ?? '0', quantity) });
    };
    for (const flag of state.collateral.flags.values()) count(flag, '0');
    for (const pool of poolsHoldingMoreThanYen(state).filter((each) => isWatched(state, each))) {
      const participant = participantOf(state, pool.account).id;
      for (const [instrument, quantity] of holdingsIn(state, pool))
        count({ participant, instrument }, quantity);
    }
    return planFor(stakes.values(), stakeKey, (stake) => flagChanges(state, stake, stake.quantity));
  },
};
