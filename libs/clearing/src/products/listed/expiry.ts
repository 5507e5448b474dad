import { move } from '@seisan/kernel';
import { BOOKS, TRANSIT } from '../../house/books/chart';
import { planFor } from '../../house/define';
import { noteExpiry } from './corrections/record';
import { defineEvent, type Stage } from './define';
import { holdersIn, planByPosition } from './positions';
import { expiresToday } from './series';

export const PositionExpired = defineEvent<{
  account: string;
  instrument: string;
  long: number;
  short: number;
}>({
  type: 'PositionExpired',
  summary: "A position left the books on its series' final day.",
  subjects: ({ instrument }) => [`instrument:${instrument}`],
  evolve: noteExpiry,
});

export const SeriesExpired = defineEvent<{ instrument: string }>({
  type: 'SeriesExpired',
  summary: 'A series left the list.',
  audience: 'public',
  subjects: ({ instrument }) => [`instrument:${instrument}`],
  evolve({ listed, marketData, closes }, { instrument }) {
    closes.marks.delete(instrument);
    marketData.revision++;
    listed.series.delete(instrument);
    listed.declarations.delete(instrument);
    listed.exercised.delete(instrument);
    listed.deliveryDeclarations.delete(instrument);
    listed.deliveryChanges.delete(instrument);
    listed.sessions.delete(instrument);
    for (const ofDay of listed.closedOut.values()) for (const lots of ofDay.values()) lots.delete(instrument);
    listed.postponedTo.delete(instrument);
    listed.halted.delete(instrument);
    marketData.settlementPrices.delete(instrument);
    for (const [account, values] of listed.carriedValues) {
      if (values.delete(instrument) && values.size === 0) listed.carriedValues.delete(account);
    }
  },
});

/** The money and the deliveries have been dealt with by now; this takes the lots off the books. */
export const expirePositions: Stage = {
  name: 'expire-positions',
  plan: (state) =>
    planByPosition(
      state,
      holdersIn(state, (series) => expiresToday(state, series)),
      ({ account, series: { instrument }, long, short }) => [
        PositionExpired({ account, instrument, long, short }, [
          ...move(String(long), instrument, [BOOKS.long, account], TRANSIT),
          ...move(String(short), instrument, TRANSIT, [BOOKS.short, account]),
        ]),
      ],
    ),
};

export const retireSeries: Stage = {
  name: 'retire-series',
  plan: (state) =>
    planFor(
      [...state.listed.series.values()].filter((series) => expiresToday(state, series)),
      ({ instrument }) => instrument,
      ({ instrument }) => [SeriesExpired({ instrument })],
    ),
};
