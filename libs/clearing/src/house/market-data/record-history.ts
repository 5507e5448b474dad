import { compareText, type Decimal, Field, is, type IsoDate } from '@seisan/kernel';
import { underlyingId } from '../../fields';
import { defineCommand, defineEvent } from '../define';
import { addClose, addCloses, refuseIfAhead, refuseIfRepeated, refuseUnlessValidClose } from './prices';

export const MAX_CLOSES_PER_COMMAND = 5000;

export class Close {
  @Field(is.date)
  date!: IsoDate;

  @Field(is.signedDecimal, "A security's or an exchange rate's is above zero.")
  price!: Decimal;
}

class RecordHistory {
  @Field(underlyingId)
  underlying!: string;

  @Field(is.listOf(is.objectOf(Close), 1, MAX_CLOSES_PER_COMMAND), 'In any order.')
  closes!: Close[];
}

export const HistoryRecorded = defineEvent<RecordHistory>({
  type: 'HistoryRecorded',
  summary: 'Daily closes were added to a history.',
  audience: 'public',
  subjects: ({ underlying }) => [`underlying:${underlying}`],
  evolve(state, { underlying, closes }) {
    addCloses(state, underlying, closes);
  },
});

export const recordHistory = defineCommand({
  name: 'record-history',
  summary: "Record an underlying's past daily closes, from which margin scenarios are made",
  body: RecordHistory,
  roles: ['market'],
  decide(state, { underlying, closes }) {
    for (const close of closes) {
      const unfit = refuseIfAhead(state, close.date) ?? refuseUnlessValidClose(state, underlying, close);
      if (unfit) return unfit;
    }
    return (
      refuseIfRepeated(
        'closes',
        'date',
        closes.map(({ date }) => date),
      ) ?? [HistoryRecorded({ underlying, closes: closes.toSorted((a, b) => compareText(a.date, b.date)) })]
    );
  },
});

export const HistoriesGrown = defineEvent<{
  readonly date: IsoDate;
  readonly underlying: string;
  /** By history. */
  readonly closes: Readonly<Record<string, Decimal>>;
}>({
  type: 'HistoriesGrown',
  summary: "A close extended an underlying's histories of futures prices, volatility and open interest.",
  audience: 'public',
  subjects: ({ underlying }) => [`underlying:${underlying}`],
  evolve(state, { date, closes }) {
    for (const [history, price] of Object.entries(closes)) addClose(state, history, { date, price });
  },
});
