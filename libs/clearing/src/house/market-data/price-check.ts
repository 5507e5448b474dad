import {
  big,
  chunksOf,
  type Decimal,
  type DomainEvent,
  Field,
  type Figures,
  is,
  type IsoDate,
  known,
  Optional,
  OWN_RULE,
  reject,
} from '@seisan/kernel';
import { instrumentId, Judgement } from '../../fields';
import { refuseUnlessOpenDay } from '../day/business-days';
import type { Routine } from '../day/routine';
import { defineCommand, defineEvent, inOneUnit, planFor, type Stage } from '../define';
import { clearAlert, raiseAlert } from '../notices/alerts';
import { checkPrices } from '../parameters/controls';
import type { HouseState } from '../state';
import type { Band, Doubt } from './state';

const MAX_NAMED = 10;

const doubtKey = ({ sort, instrument }: Pick<Doubt, 'sort' | 'instrument'>): string =>
  `${sort} ${instrument}`;

/** A crash doubts thousands of prices at once, so each is a row and not an object. */
type DoubtRow = readonly [sort: Doubt['sort'], instrument: string, price: Decimal, last: Decimal];

export const PricesDoubted = defineEvent<{ date: IsoDate; doubts: readonly DoubtRow[] }>({
  type: 'PricesDoubted',
  summary: 'Prices moved unusually far, and the day cannot close until they are replaced or accepted.',
  audience: 'confidential',
  subjects: () => [],
  evolve({ marketData }, { doubts }) {
    for (const [sort, instrument, price, last] of doubts)
      marketData.doubts.set(doubtKey({ sort, instrument }), { instrument, sort, price, last });
  },
});

interface Ending {
  readonly date: IsoDate;
  readonly outcome: 'replaced' | 'accepted';
  /** Each a sort and an instrument, joined by a space. */
  readonly doubts: readonly string[];
}

export const DoubtsEnded = defineEvent<Ending & Partial<Judgement>>({
  type: 'DoubtsEnded',
  summary: 'Doubted prices were replaced or accepted.',
  audience: 'confidential',
  subjects: () => [],
  evolve({ marketData }, { doubts }) {
    for (const key of doubts) marketData.doubts.delete(key);
  },
});

function describe(doubts: readonly Doubt[]): { text: string; figures: Figures } {
  const named = doubts.slice(0, MAX_NAMED);
  const each = named.map(({ instrument, price, last }) => `${instrument} at ${price} after ${last}`);
  const others = doubts.length > named.length ? `, and ${doubts.length - named.length} more` : '';
  return {
    text: `Far from the last price: ${each.join(', ')}${others}. Record each again, or use accept-price.`,
    figures: { instruments: named.map(({ instrument }) => instrument), count: doubts.length },
  };
}

/** One alert stands for all of a day's doubts. */
function alertFor(state: HouseState, doubts: readonly Doubt[]): DomainEvent[] {
  const about = `prices:${state.day.businessDate}`;
  if (doubts.length === 0) return clearAlert(state, about);
  const instrument = doubts.length === 1 ? doubts[0]?.instrument : undefined;
  return raiseAlert(state, { about, kind: 'price-out-of-range', instrument, ...describe(doubts) });
}

/** A price that is being recorded, with what it is to be held against. */
export interface Comparison extends Omit<Doubt, 'last'> {
  /** From an earlier day. Without it, or without a band, the price is taken as it comes. */
  readonly last: Decimal | undefined;
  readonly band: Band | undefined;
  /** The price that the open day has already, whose verdict stands if it is only repeated. */
  readonly held: Decimal | undefined;
}

function isOutside({ price, last, band }: Comparison): boolean {
  if (last === undefined || !band) return false;
  const reach = big(band.of ?? last)
    .abs()
    .times(band.percent)
    .div(100);
  return big(price).minus(last).abs().gt(reach);
}

/** The events that follow a recording. The comparisons are made only if they are wanted. */
export function screenPrices(state: HouseState, comparisons: () => readonly Comparison[]): DomainEvent[] {
  const isOn = checkPrices.in(state);
  if (!isOn && state.marketData.doubts.size === 0) return [];
  const standing = new Map(state.marketData.doubts);
  const doubts: DoubtRow[] = [];
  const replaced: string[] = [];
  for (const each of comparisons()) {
    const { instrument, sort, price, last, held } = each;
    if (held !== undefined && big(held).eq(price)) continue;
    if (isOn && last !== undefined && isOutside(each)) {
      standing.set(doubtKey(each), { instrument, sort, price, last });
      doubts.push([sort, instrument, price, last]);
    } else if (standing.delete(doubtKey(each))) replaced.push(doubtKey(each));
  }
  const date = state.day.businessDate;
  return [
    ...(doubts.length > 0 ? [PricesDoubted({ date, doubts })] : []),
    ...(replaced.length > 0 ? [DoubtsEnded({ date, outcome: 'replaced', doubts: replaced })] : []),
    ...alertFor(state, [...standing.values()]),
  ];
}

/** For a correction of the open day's price, which is a judgement on it already. */
export function endDoubt(state: HouseState, sort: Doubt['sort'], instrument: string): DomainEvent[] {
  const key = doubtKey({ sort, instrument });
  const others = new Map(state.marketData.doubts);
  if (!others.delete(key)) return [];
  const ended = DoubtsEnded({ date: state.day.businessDate, outcome: 'replaced', doubts: [key] });
  return [ended, ...alertFor(state, [...others.values()])];
}

export const priceCheckRoutine: Routine = {
  hasBusinessToClose: ({ marketData }) => marketData.doubts.size > 0,
  refuseToClose({ marketData: { doubts } }) {
    if (doubts.size === 0) return undefined;
    const { text, figures } = describe([...doubts.values()]);
    return reject('price-not-accepted', OWN_RULE, text, figures);
  },
};

class AcceptPrice extends Judgement {
  @Optional(
    instrumentId,
    'A series, a security or an underlying. Every doubted price of the day, unless given.',
  )
  instrument?: string;

  @Field(is.date, 'The open business day.')
  date!: IsoDate;
}

const DOUBTS_PER_EVENT = 2000;

function doubtsNamed({ marketData }: HouseState, { instrument }: AcceptPrice): string[] {
  const named = [...marketData.doubts.values()].filter(
    (each) => instrument === undefined || each.instrument === instrument,
  );
  return named.map(doubtKey).sort();
}

const endDoubts: Stage<AcceptPrice> = {
  name: 'accept-prices',
  plan: (state, _context, body) =>
    planFor(
      chunksOf(doubtsNamed(state, body), DOUBTS_PER_EVENT),
      (doubts) => known(doubts.at(-1), 'a doubt'),
      (doubts) => [
        DoubtsEnded({
          date: body.date,
          outcome: 'accepted',
          doubts,
          reason: body.reason,
          reference: body.reference,
        }),
      ],
    ),
};

const updateAlert: Stage = {
  name: 'review-price-alert',
  plan: (state) => inOneUnit(() => alertFor(state, [...state.marketData.doubts.values()])),
};

export const acceptPrice = defineCommand({
  name: 'accept-price',
  summary: 'Accept a price that lies far from the last, or all of them at once, so that the day can close',
  body: AcceptPrice,
  decide(state, body) {
    const wrongDay = refuseUnlessOpenDay(state, body.date);
    if (wrongDay) return wrongDay;
    if (doubtsNamed(state, body).length > 0) return [];
    const { instrument } = body;
    return reject(
      'no-price-doubted',
      OWN_RULE,
      `No price${instrument ? ` of ${instrument}` : ''} is in doubt.`,
      { instrument },
    );
  },
  stages: [endDoubts, updateAlert],
});
