import {
  add,
  big,
  type Decimal,
  decimal,
  type DomainEvent,
  larger,
  move,
  negate,
  type Place,
  smaller,
} from '@seisan/kernel';
import type Big from 'big.js';
import { yenOrNone } from '../../fields';
import { balanceOf } from '../books/balances';
import { CCP, YEN } from '../books/chart';
import { defineEvent } from '../define';
import { defineParameter, type Parameter } from '../parameters/parameter';
import { forEachWaterfall, type ReserveRow, type Tier } from '../services';
import type { HouseState } from '../state';
import { LOSS_COVERED } from './case';

/** The clearing house's own money in a waterfall. Its parameter gives its full size, and its name. */
export type Reserve = Parameter<Decimal>;

function defineReserve([, name, rule, source, initial]: ReserveRow): Reserve {
  const summary = `The full size of the ${name.replaceAll('-', ' ')}, and the most that is ever put back into it`;
  return defineParameter({ name, summary, rule, source, type: yenOrNone, initial });
}

export const RESERVES = forEachWaterfall(({ reserves }): Partial<Record<Tier, Reserve>> =>
  Object.fromEntries(reserves.map((row) => [row[0], defineReserve(row)])),
);

/** Negative by what the reserve is short of its full size. */
function placeOf({ name }: Reserve): Place {
  return [name, CCP];
}

/** The clearing house's other money, from which reserves are refilled. */
const CAPITAL: Place = ['capital', CCP];

function drawnFrom(state: HouseState, reserve: Reserve): Big {
  return big(balanceOf(state.balances, ...placeOf(reserve), YEN)).neg();
}

export function leftIn(state: HouseState, reserve: Reserve): Big {
  return larger(big(reserve.in(state)).minus(drawnFrom(state, reserve)), 0);
}

interface ReserveMovement {
  readonly reserve: string;
  readonly cause: 'drawn' | 'refilled' | 'repaid';
  readonly amount: Decimal;
  /** What it now holds. */
  readonly balance: Decimal;
  /** What this adds to, or takes off, the total of its refills. */
  readonly refill: Decimal;
}

export const ReserveMoved = defineEvent<ReserveMovement>({
  type: 'ReserveMoved',
  summary: "One of the clearing house's reserves was drawn on, refilled or repaid.",
  audience: 'confidential',
  subjects: ({ reserve }) => [`reserve:${reserve}`],
  evolve({ defaults }, { reserve, refill }) {
    defaults.refills.set(reserve, add(defaults.refills.get(reserve) ?? '0', refill));
  },
});

export function drawOn(state: HouseState, reserve: Reserve, amount: Decimal): DomainEvent {
  const balance = decimal(leftIn(state, reserve).minus(amount));
  return ReserveMoved(
    { reserve: reserve.name, cause: 'drawn', amount, balance, refill: '0' },
    move(amount, YEN, placeOf(reserve), LOSS_COVERED),
  );
}

/** JGB-37: what comes back undoes earlier refills, so that they can be made again. A full reserve takes no more. */
export function repay(state: HouseState, reserve: Reserve, amount: Decimal): DomainEvent {
  const kept = smaller(amount, drawnFrom(state, reserve));
  const refill = negate(decimal(smaller(amount, state.defaults.refills.get(reserve.name) ?? 0)));
  const balance = decimal(leftIn(state, reserve).plus(kept));
  return ReserveMoved({ reserve: reserve.name, cause: 'repaid', amount, balance, refill }, [
    ...move(decimal(kept), YEN, LOSS_COVERED, placeOf(reserve)),
    ...move(decimal(big(amount).minus(kept)), YEN, LOSS_COVERED, CAPITAL),
  ]);
}

/** COM-25, JGB-3, 4: what was drawn is put back, until the refills add up to the reserve's size. */
export function refill(state: HouseState, reserve: Reserve): DomainEvent[] {
  const allowed = big(reserve.in(state)).minus(state.defaults.refills.get(reserve.name) ?? 0);
  const added = smaller(drawnFrom(state, reserve), allowed);
  if (added.lte(0)) return [];
  const amount = decimal(added);
  const balance = decimal(leftIn(state, reserve).plus(added));
  return [
    ReserveMoved(
      { reserve: reserve.name, cause: 'refilled', amount, balance, refill: amount },
      move(amount, YEN, CAPITAL, placeOf(reserve)),
    ),
  ];
}
