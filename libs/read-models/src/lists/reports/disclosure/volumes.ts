import type { Currency } from '@seisan/clearing';
import {
  addMonths,
  big,
  compareText,
  entryOf,
  known,
  type Numeric,
  roundHalfUp,
  sumOf,
} from '@seisan/kernel';
import { participants } from '../../house/membership';
import type { Novation } from '../../house/product-line';
import { LINE_VIEWS } from '../../product-lines';
import { count, type Entry, type Period, says, share } from './entry';
import { Holders } from './holders';
import { MARGINED_SERVICES } from './margin';
import { outstandingAt } from './participation';
import { mean, peak, percent, shareOfLargest, totalsBy } from './statistics';

type Cleared = (typeof MARGINED_SERVICES)[number];

const BUSINESS: Readonly<
  Record<Cleared, readonly [market: string, assetClass: string, productType: string]>
> = {
  listed: ['ETD', 'Equities, rates, currencies, metals and rubber', 'Futures and options'],
  commodity: ['ETD', 'Energy and crops', 'Futures'],
  cash: ['ETD', 'Securities', 'Cash trades'],
  swaps: ['OTC', 'Interest rates', 'Overnight index swaps'],
  'jgb-otc': ['OTC', 'Government bonds', 'Outright trades and repos'],
};

interface Tally {
  readonly first: Novation;
  trades: number;
  volume: Big;
  notional: Big;
}

function addUp(tallies: Map<string, Tally>, key: string, novation: Novation): void {
  const tally = entryOf(tallies, key, (): Tally => ({
    first: novation,
    trades: 0,
    volume: big(0),
    notional: big(0),
  }));
  tally.trades++;
  tally.volume = tally.volume.plus(novation.volume);
  tally.notional = tally.notional.plus(novation.notional);
}

/** The quarter's novations are read once from the journal's copy, and only their totals are kept. */
class Turnover {
  readonly byService = new Map<string, Tally>();
  readonly byVenue = new Map<string, Tally>();
  readonly bySettlement = new Map<string, Tally>();
  /** For each day: by participant, the sides of trades that its clients took. */
  readonly clientSides: Map<string, number>[] = [];

  constructor({ all, quarter }: Period) {
    const lines = new Map(LINE_VIEWS.map((line) => [line.novations.type, line.novations]));
    for (const close of quarter) {
      const [holders, sides] = [new Holders(close), new Map<string, number>()];
      const readers = new Map(Array.from(lines, ([type, novations]) => [type, novations.readerAt(close)]));
      for (const { type, data } of close.eventsSince(all[all.indexOf(close) - 1], [...lines.keys()])) {
        for (const novation of readers.get(type)?.(data) ?? []) {
          const { service, currency, venue, isAgainstPayment } = novation;
          addUp(this.byService, `${service} ${currency}`, novation);
          addUp(this.byVenue, `${service} ${venue} ${currency}`, novation);
          if (isAgainstPayment !== undefined) addUp(this.bySettlement, String(isAgainstPayment), novation);
          for (const account of novation.accounts.filter((each) => holders.segregationOf(each) !== 'house')) {
            const participant = holders.participantOf(account);
            sides.set(participant, (sides.get(participant) ?? 0) + 1);
          }
        }
      }
      this.clientSides.push(sides);
    }
  }
}

function* settlementMeans(tallies: ReadonlyMap<string, Tally>): Generator<Entry> {
  if (tallies.size === 0) return;
  for (const [heading, measure] of [
    ['12.1', 'notional'],
    ['12.2', 'trades'],
  ] as const) {
    const whole = sumOf(Array.from(tallies.values(), (tally) => tally[measure]));
    const shares = [whole.eq(0) ? 0 : percent(tallies.get('true')?.[measure] ?? 0, whole), 0, 0];
    yield* shares.map((value, place) => share(`${heading}.${place + 1}`, value));
  }
}

function* clientShares(members: number, days: readonly ReadonlyMap<string, number>[]): Generator<Entry> {
  for (const [heading, least, largest] of [
    ['19.1.3', 10, 5],
    ['19.1.4', 25, 10],
  ] as const) {
    const shares = members < least ? [] : days.flatMap((day) => shareOfLargest(largest, day));
    if (shares.length > 0)
      yield* [share(`${heading}.1`, peak(shares)), share(`${heading}.2`, mean(shares, 2))];
  }
}

/** The clearing house stands between the two sides of each contract, so one side is counted. */
export function* volumes(period: Period): Generator<Entry> {
  const { close, quarter } = period;
  const { byService, byVenue, bySettlement, clientSides } = new Turnover(period);
  const daily = (total: Numeric | undefined, places: number): Numeric =>
    roundHalfUp(big(total ?? 0).div(quarter.length), places);
  yield* settlementMeans(bySettlement);
  yield* clientShares(close.all(participants, { status: 'active' }).length, clientSides);

  const open = totalsBy(
    outstandingAt(close),
    (each) => `${each.service} ${each.currency}`,
    (each) => each.notional,
  );
  for (const key of [...new Set([...byService.keys(), ...open.keys()])].sort()) {
    const [service, currency] = key.split(' ') as [Cleared, Currency];
    const [description, assetClass, productType] = BUSINESS[service];
    const row = { service, description, currency };
    const { volume, notional } = byService.get(key) ?? {};
    yield { ...count('23.1.1', daily(volume, 0)), ...row };
    yield { item: '23.1.2', value: daily(notional, 2), unit: currency, ...row };
    const outstanding = service === 'cash' ? unsettledAt(period) : big(open.get(key) ?? 0).div(2);
    yield { item: '23.2.1', value: outstanding, unit: currency, ...row };
    yield* [assetClass, productType, service].map((text, place) => ({
      ...says(`23.2.${place + 2}`, text),
      ...row,
    }));
  }
  for (const [, { first, volume, notional }] of [...byVenue].sort(([a], [b]) => compareText(a, b))) {
    const row = { service: first.service, description: first.venue, currency: first.currency };
    yield { ...count('23.3.1', daily(volume, 2)), ...row };
    yield { item: '23.3.2', value: daily(notional, 2), unit: first.currency, ...row };
  }
}

/** A when-issued trade can wait some weeks, so the closes of two months are looked through. */
function unsettledAt({ close, all }: Period): Big {
  const { type, readerAt } = known(
    LINE_VIEWS.find(({ name }) => name === 'cash'),
    'the cash line',
  ).novations;
  const read = readerAt(close);
  let total = big(0);
  for (const { data } of close.eventsSince(
    all.findLast(({ date }) => date < addMonths(close.date, -2)),
    [type],
  )) {
    for (const { settlementDate = '', notional } of read(data))
      if (settlementDate > close.date) total = total.plus(notional);
  }
  return total;
}
