import type { Decimal, IsoDate, Subject } from '@seisan/kernel';
import { addHolding } from '../../../house/books/balances';
import { businessDaysAfter } from '../../../house/day/business-days';
import { addClose } from '../../../house/market-data/prices';
import { defineEvent } from '../define';
import type { Exercise } from '../exercise/events';
import { countDifference } from '../service-of';
import { Series } from '../terms';
import { noteEarned } from './record';
import { replacePrice } from './resting';

interface CorrectedPrice {
  readonly date: IsoDate;
  readonly price: Decimal;
  /** Absent where the ledger no longer holds it. It is in /v1/prices, as of an earlier position. */
  readonly was?: Decimal;
}

export const PriceCorrected = defineEvent<
  CorrectedPrice & { readonly instrument: string; readonly of: 'series' | 'security' | 'underlying' }
>({
  type: 'PriceCorrected',
  summary: "A settlement price, or a security's or an underlying's close, was put right.",
  audience: 'public',
  subjects: ({ instrument, of }) => [`${of === 'underlying' ? of : 'instrument'}:${instrument}`],
  evolve(state, { instrument, of, date, price }) {
    const { marketData } = state;
    marketData.revision++;
    replacePrice(state, { name: instrument, date, final: false }, price);
    const held = marketData.settlementPrices.get(instrument);
    if (of !== 'series') addClose(state, instrument, { date, price });
    else if (held?.date === date) marketData.settlementPrices.set(instrument, { ...held, price });
    else if (held && businessDaysAfter(state, held.date, -1) === date)
      marketData.settlementPrices.set(instrument, { ...held, previous: price });
  },
});

export const FinalPriceCorrected = defineEvent<CorrectedPrice & { readonly underlying: string }>({
  type: 'FinalPriceCorrected',
  summary: 'A final price was put right.',
  audience: 'public',
  subjects: ({ underlying }) => [`underlying:${underlying}`],
  evolve(state, { underlying, date, price }) {
    const { finalPrices } = state.marketData;
    replacePrice(state, { name: underlying, date, final: true }, price);
    if (finalPrices.get(underlying)?.date === date) finalPrices.set(underlying, { date, price });
  },
});

interface OfPosition {
  readonly account: string;
  readonly instrument: string;
}

const subjects = ({ account, instrument }: OfPosition): Subject[] => [
  `account:${account}`,
  `instrument:${instrument}`,
];

interface CorrectedMark extends OfPosition {
  /** The close whose variation it belongs to. */
  readonly date: IsoDate;
  /** Yen: the change in that variation. */
  readonly variation: Decimal;
  /** Yen: the change in the value from which the next close marks the position, and its night trades. */
  readonly carried: Decimal;
  readonly night?: Decimal;
}

export const MarkCorrected = defineEvent<CorrectedMark>({
  type: 'MarkCorrected',
  summary: "A futures position's variation, or the value that it is carried at, was put right.",
  subjects,
  evolve(state, { account, instrument, variation, carried, night }) {
    const { listed } = state;
    const series = listed.series.get(instrument);
    if (!series) return;
    countDifference(state, account, series, variation);
    noteEarned(state, account, instrument, variation);
    addHolding(listed.carriedValues, account, instrument, carried);
    if (night !== undefined) addHolding(listed.nightValues, account, instrument, night);
  },
});

export const ExerciseCorrected = defineEvent<
  Exercise & { readonly date: IsoDate; readonly kind: 'exercise' | 'assignment' }
>({
  type: 'ExerciseCorrected',
  summary: 'An exercise or an assignment as it is at the corrected price. With no lots, it has been undone.',
  subjects,
});

export const InvoiceCorrected = defineEvent<
  OfPosition & {
    readonly id: string;
    readonly asset: string;
    readonly price: Decimal;
    readonly amount: Decimal;
  }
>({
  type: 'InvoiceCorrected',
  summary: 'The invoice for a delivery under a future, as it is at the corrected price.',
  subjects: (invoice) => [`instruction:${invoice.id}`, ...subjects(invoice)],
  evolve({ listed, closeOuts }, { id, instrument, asset, price }) {
    const [deliverable, match] = [listed.deliverables.get(asset), closeOuts.goodsMatches.get(id)];
    if (deliverable?.series.instrument === instrument)
      listed.deliverables.set(asset, { ...deliverable, price });
    if (match) closeOuts.goodsMatches.set(id, { ...match, price });
  },
});

export const InstrumentAmended = defineEvent<{ readonly series: Series; readonly was: Series }>({
  type: 'InstrumentAmended',
  summary: 'The terms of a series were put right.',
  audience: 'public',
  subjects: ({ series }) => [`instrument:${series.instrument}`, `underlying:${series.underlying}`],
  evolve({ listed, marketData, closes }, { series, was }) {
    marketData.revision++;
    listed.series.set(series.instrument, series);
    closes.replaced = was.multiplier;
  },
});
