import {
  type Decimal,
  Field,
  is,
  type IsoDate,
  isRejection,
  reject,
  type Rejection,
  type Subject,
  yearOf,
} from '@seisan/kernel';
import { marketId, underlyingId } from '../../fields';
import { defineCommand, defineEvent } from '../define';
import { findSecurity, type Security } from '../securities/terms';
import type { HouseState } from '../state';
import { addClose, closeOnOrBefore, refuseIfAhead, refuseIfRepeated } from './prices';
import { inNewShares } from './share-splits';
import type { Quote } from './state';

const MAX_ISSUES_PER_COMMAND = 2000;

export const halfYear = is.matching(/^\d{4}-H[12]$/, 'a half-year such as "2024-H2"', '2024-H2');

export class ExchangeClose {
  @Field(underlyingId)
  instrument!: string;

  @Field(is.positiveDecimal, 'The last price, or the last quote if one was showing.')
  price!: Decimal;
}

class RecordExchangeCloses {
  @Field(marketId)
  market!: string;

  @Field(is.date, 'The open business day, or an earlier one.')
  date!: IsoDate;

  @Field(is.listOf(is.objectOf(ExchangeClose), 1, MAX_ISSUES_PER_COMMAND))
  closes!: ExchangeClose[];
}

export class ExchangeVolume {
  @Field(underlyingId)
  instrument!: string;

  @Field(is.count, 'Shares, units or face value traded regular way in the auction sessions.')
  volume!: number;
}

class RecordExchangeVolumes {
  @Field(marketId)
  market!: string;

  @Field(halfYear)
  halfYear!: string;

  @Field(is.listOf(is.objectOf(ExchangeVolume), 1, MAX_ISSUES_PER_COMMAND))
  volumes!: ExchangeVolume[];
}

type Entries = readonly { readonly instrument: string }[];

const listingOf = (instrument: string, market: string): string => `${instrument} ${market}`;
const volumeKey = (half: string, instrument: string, market: string): string =>
  `${half} ${listingOf(instrument, market)}`;
const subjectsOf = (entries: Entries): Subject[] =>
  entries.map(({ instrument }) => `instrument:${instrument}` as const);

export const ExchangeClosesRecorded = defineEvent<RecordExchangeCloses>({
  type: 'ExchangeClosesRecorded',
  summary: "One exchange's closes of issues that are listed on several were recorded.",
  audience: 'public',
  subjects: ({ closes }) => subjectsOf(closes),
  evolve(state, { market, date, closes }) {
    for (const { instrument, price } of closes)
      addClose(state, listingOf(instrument, market), { date, price });
  },
});

export const ExchangeVolumesRecorded = defineEvent<RecordExchangeVolumes>({
  type: 'ExchangeVolumesRecorded',
  summary: "One exchange's volumes for a half-year were recorded.",
  audience: 'public',
  subjects: ({ volumes }) => subjectsOf(volumes),
  evolve({ marketData }, { market, halfYear: half, volumes }) {
    for (const { instrument, volume } of volumes)
      marketData.volumes.set(volumeKey(half, instrument, market), volume);
  },
});

function refuseUnlessListedOn(
  state: HouseState,
  market: string,
  list: string,
  entries: Entries,
): Rejection | undefined {
  const instruments = entries.map(({ instrument }) => instrument);
  for (const instrument of instruments) {
    const security = findSecurity(state, instrument);
    if (isRejection(security)) return security;
    if (!security.markets?.includes(market)) {
      const detail = `${market} is not among the markets of ${instrument}.`;
      return reject('not-listed-there', 'EXC-C-4-3', detail, { instrument, market });
    }
  }
  return refuseIfRepeated(list, 'instrument', instruments);
}

export const recordExchangeCloses = defineCommand({
  name: 'record-exchange-closes',
  summary: "Record one exchange's closes of issues that are listed on several",
  body: RecordExchangeCloses,
  roles: ['market'],
  decide: (state, body) =>
    refuseIfAhead(state, body.date) ??
    refuseUnlessListedOn(state, body.market, 'closes', body.closes) ?? [ExchangeClosesRecorded(body)],
});

export const recordExchangeVolumes = defineCommand({
  name: 'record-exchange-volumes',
  summary: "Record one exchange's volumes for a half-year, which decide whose price is used (EXC-C-4-3)",
  body: RecordExchangeVolumes,
  roles: ['market'],
  decide: (state, body) =>
    refuseUnlessListedOn(state, body.market, 'volumes', body.volumes) ?? [ExchangeVolumesRecorded(body)],
});

/** EXC-C-4-3: February to July look to the second half of the year before, August to January to the first. */
function referenceHalfYear(priceDay: IsoDate): string {
  const [year, month] = [yearOf(priceDay), Number(priceDay.slice(5, 7))];
  if (month === 1) return `${year - 1}-H1`;
  return month <= 7 ? `${year - 1}-H2` : `${year}-H1`;
}

/** EXC-C-4-3: the exchange with most volume, and then the rest in the order of their codes. */
function rankedMarkets(
  state: HouseState,
  { instrument, markets = [] }: Security,
  priceDay: IsoDate,
): string[] {
  const half = referenceHalfYear(priceDay);
  const volumes = markets.map(
    (market) => state.marketData.volumes.get(volumeKey(half, instrument, market)) ?? 0,
  );
  const busiest = markets[volumes.indexOf(Math.max(...volumes))];
  return busiest === undefined ? [] : [busiest, ...markets.filter((market) => market !== busiest)];
}

export interface MarketQuote extends Quote {
  /** Absent when the price is from the issue's own history. */
  readonly market?: string;
}

/** The latest close up to a day: of the best-ranked exchange that has one for that date, or else the issue's own. */
export function rankedClose(
  state: HouseState,
  security: Security,
  priceDay: IsoDate,
): MarketQuote | undefined {
  const { instrument } = security;
  let best: MarketQuote | undefined;
  for (const market of [...rankedMarkets(state, security, priceDay), undefined]) {
    const close = closeOnOrBefore(
      state,
      market === undefined ? instrument : listingOf(instrument, market),
      priceDay,
    );
    if (!close || close.date <= (best?.date ?? '')) continue;
    best = market === undefined ? close : { ...inNewShares(state, instrument, close), market };
  }
  return best;
}
