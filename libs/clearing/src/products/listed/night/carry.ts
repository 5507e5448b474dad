import {
  type Decimal,
  decimal,
  type DomainEvent,
  type IsoDate,
  known,
  move,
  negate,
  type Place,
  type StagePlan,
  sumOf,
} from '@seisan/kernel';
import { addHolding, balanceOf } from '../../../house/books/balances';
import { BOOKS, CCP, TRANSIT, YEN } from '../../../house/books/chart';
import { inOneUnit, planFor } from '../../../house/define';
import { participantNamed, participantOf } from '../../../house/membership/members';
import { accrue } from '../../../house/settlement/accruals';
import { closingPrice } from '../closing-prices';
import type { Consideration } from '../consideration';
import { defineEvent, type Stage, type WithListed } from '../define';
import { unitOfPosition } from '../positions';
import { productOf, valueOf } from '../series';
import type { Lots } from '../state';
import { isOption, Series } from '../terms';
import { NIGHT_BOOKS } from './books';
import { allNightPositions, type NightPosition, nightPositionsOf } from './night-lots';

interface Carried extends Lots, Consideration {
  readonly account: string;
  readonly instrument: string;
  /** Set when a default or an emergency has brought them into the day before their own. */
  readonly early?: true;
}

/** An account's night trades in one series join its position. The consideration is that of their net purchase. */
export const NightTradesCarried = defineEvent<Carried>({
  type: 'NightTradesCarried',
  summary: "An account's night trades in a series joined its position.",
  subjects: ({ account, instrument }) => [`account:${account}`, `instrument:${instrument}`],
  evolve({ listed }, { account, instrument, premium, contractValue }) {
    addHolding(listed.nightValues, account, instrument, negate(premium ?? contractValue ?? '0'));
    if (contractValue !== undefined) addHolding(listed.carriedValues, account, instrument, contractValue);
  },
});

/** Yen that the clearing house holds overnight for night trades, or if negative advances to them. */
export const NightBridged = defineEvent<{ readonly amount: Decimal }>({
  type: 'NightBridged',
  summary:
    'The clearing house holds overnight the difference on night trades that a default brought forward.',
  audience: 'confidential',
});

/** What the night session did towards commodities' settlement prices now counts for the open day. */
export const NightSessionEnded = defineEvent<{ readonly date: IsoDate }>({
  type: 'NightSessionEnded',
  summary: "The night session's prices, and any money held overnight, passed to the day that has opened.",
  audience: 'confidential',
  evolve({ listed }, { date }) {
    for (const [instrument, session] of listed.nightSessions)
      listed.sessions.set(instrument, { ...session, date });
    listed.nightSessions.clear();
  },
});

const BRIDGE: Place = [NIGHT_BOOKS.bridge, CCP];

function carry({ account, series, long, short, value }: NightPosition, early?: true): DomainEvent {
  const { instrument } = series;
  const consideration: Consideration = isOption(series) ? { premium: value } : { contractValue: value };
  return NightTradesCarried({ account, instrument, long, short, ...consideration, early }, [
    ...move(String(long), instrument, [NIGHT_BOOKS.long, account], [BOOKS.long, account]),
    ...move(String(short), instrument, [BOOKS.short, account], [NIGHT_BOOKS.short, account]),
    ...accrue(account, productOf(series).qualification, negate(consideration.premium ?? '0'), TRANSIT),
  ]);
}

/** For a default or an emergency, which must deal with every contract now, whatever its day. */
export function bringForward(positions: readonly NightPosition[]): StagePlan {
  return planFor(positions, unitOfPosition, (position) => [carry(position, true)]);
}

function nightPositionsOfFirm(state: WithListed, participant: string): NightPosition[] {
  return participantNamed(state, participant).accounts.flatMap((account) => nightPositionsOf(state, account));
}

/**
 * SEC-76: the defaulter's sides are closed out with the rest of its positions, and the survivors' wait for their day.
 * But an option that can be exercised today must have a writer for every lot, so there all sides come forward.
 */
export const BRINGING_NIGHT_FORWARD: readonly Stage<{ participant: string }>[] = [
  {
    name: 'bring-exercisable-night-trades-forward',
    plan(state, _context, { participant }) {
      const own = nightPositionsOfFirm(state, participant).map(({ series }) => series);
      const exercisable = new Set(own.filter((series) => productOf(series).american));
      const others = exercisable.size > 0 ? allNightPositions(state) : [];
      return bringForward(
        others.filter(
          ({ account, series }) =>
            exercisable.has(series) && participantOf(state, account).id !== participant,
        ),
      );
    },
  },
  {
    name: 'bring-night-trades-forward',
    plan: (state, _context, { participant }) => bringForward(nightPositionsOfFirm(state, participant)),
  },
];

/** What the night trades still waiting would be paid if they were today's: nothing, unless some have gone ahead. */
function owedToNight(state: WithListed): Decimal {
  const positions = allNightPositions(state);
  const netLots = new Map<Series, number>();
  for (const { series, long, short } of positions)
    netLots.set(series, (netLots.get(series) ?? 0) + long - short);
  const marked = [...netLots]
    .filter(([series, lots]) => lots !== 0 && !isOption(series))
    .map(([series, lots]) => valueOf(series, known(closingPrice(state, series), 'a price'), lots));
  return decimal(sumOf(marked).minus(sumOf(positions.map(({ value }) => value))));
}

/** Sides that were brought forward are paid for tonight and their other sides tomorrow. The house stands between. */
export const bridgeNight: Stage = {
  name: 'bridge-night',
  plan: (state) =>
    inOneUnit(() => {
      const amount = owedToNight(state);
      return amount === '0' ? [] : [NightBridged({ amount }, move(amount, YEN, TRANSIT, BRIDGE))];
    }),
};

const carryNightTrades: Stage = {
  name: 'carry-night-trades',
  plan: (state) => planFor(allNightPositions(state), unitOfPosition, (position) => [carry(position)]),
};

const endNight: Stage = {
  name: 'end-night',
  plan: ({ balances, listed, day }) =>
    inOneUnit(() => {
      const held = balanceOf(balances, ...BRIDGE, YEN);
      if (held === '0' && listed.nightSessions.size === 0) return [];
      return [NightSessionEnded({ date: day.businessDate }, move(held, YEN, BRIDGE, TRANSIT))];
    }),
};

export const ENDING_THE_NIGHT: readonly Stage[] = [carryNightTrades, endNight];
