import {
  big,
  type Decimal,
  decimal,
  type DomainEvent,
  Field,
  is,
  isRejection,
  move,
  negate,
  reject,
} from '@seisan/kernel';
import { instrumentId, Judgement } from '../../../fields';
import { addHolding } from '../../../house/books/balances';
import { BOOKS, TRANSIT } from '../../../house/books/chart';
import { planFor } from '../../../house/define';
import { allParticipants, declare } from '../../../house/emergencies/declaration';
import { participantOf, refuseIfDefaulted } from '../../../house/membership/members';
import { accrue } from '../../../house/settlement/accruals';
import { type Consideration, considerationFor } from '../consideration';
import { defineCommand, defineEvent, type WithListed } from '../define';
import { bringForward } from '../night/carry';
import { allNightPositions, type NightPosition } from '../night/night-lots';
import { accountsWithPositions, type Position, positionOf, unitOfPosition } from '../positions';
import { findSeries, productOf, refuseUnlessValidPrice, seriesOf } from '../series';
import type { Lots } from '../state';
import type { Series } from '../terms';

class SettlePositions extends Judgement {
  @Field(instrumentId, 'A futures month or an option series.')
  instrument!: string;

  @Field(is.signedDecimal, 'As the series is quoted. It need not be on a tick.')
  price!: Decimal;
}

/** The consideration is that of selling the net position, so it is negative for one that is short. */
export const PositionSettled = defineEvent<
  Lots & Consideration & { readonly account: string; readonly instrument: string; readonly price: Decimal }
>({
  type: 'PositionSettled',
  summary: 'An emergency ended a position at one price.',
  subjects: ({ account, instrument }) => [`account:${account}`, `instrument:${instrument}`],
  evolve({ listed }, { account, instrument, contractValue }) {
    if (contractValue !== undefined)
      addHolding(listed.carriedValues, account, instrument, negate(contractValue));
    listed.declarations.get(instrument)?.delete(account);
    if (listed.declarations.get(instrument)?.size === 0) listed.declarations.delete(instrument);
  },
});

function positionsOpenIn(state: WithListed, series: Series): Position[] {
  return [...accountsWithPositions(state)]
    .map((account) => positionOf(state, account, series))
    .filter(({ long, short }) => long + short > 0);
}

function nightPositionsIn(state: WithListed, instrument: string): NightPosition[] {
  return allNightPositions(state).filter(({ series }) => series.instrument === instrument);
}

function settle({ account, series, long, short }: Position, price: Decimal): DomainEvent {
  const { instrument } = series;
  const consideration = considerationFor(series, price, long - short);
  return PositionSettled({ account, instrument, long, short, price, ...consideration }, [
    ...move(String(long), instrument, [BOOKS.long, account], TRANSIT),
    ...move(String(short), instrument, TRANSIT, [BOOKS.short, account]),
    ...accrue(account, productOf(series).qualification, consideration.premium ?? '0', TRANSIT),
  ]);
}

export const settlePositions = defineCommand({
  name: 'settle-positions',
  summary: 'In an emergency, end all the positions in a series now, at one price (SEC-82)',
  body: SettlePositions,
  decide(state, body, context) {
    const { instrument, price } = body;
    const series = findSeries(state, instrument);
    if (isRejection(series)) return series;
    const positions = [...positionsOpenIn(state, series), ...nightPositionsIn(state, instrument)];
    if (positions.length === 0) {
      return reject('no-open-position', 'SEC-82', `Nobody has a position in ${instrument}.`, { instrument });
    }
    const text = `All positions in ${instrument} are settled at ${price}.`;
    return (
      refuseUnlessValidPrice(series, big(price)) ??
      // A defaulter's positions may be under auction, and its close-out sets their price.
      positions.map(({ account }) => refuseIfDefaulted(participantOf(state, account))).find(Boolean) ??
      declare(context, 'new-terms', body, allParticipants(state), text)
    );
  },
  stages: [
    {
      name: 'bring-night-trades-forward',
      plan: (state, _context, { instrument }) => bringForward(nightPositionsIn(state, instrument)),
    },
    {
      name: 'settle-positions',
      plan: (state, _context, { instrument, price }) =>
        planFor(positionsOpenIn(state, seriesOf(state, instrument)), unitOfPosition, (position) => [
          settle(position, decimal(price)),
        ]),
    },
  ],
});
