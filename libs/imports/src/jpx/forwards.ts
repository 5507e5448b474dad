import { forwardByParity } from '@seisan/clearing';
import type { JpxPrice } from '@seisan/formats';
import { type Decimal, decimal, entryOf } from '@seisan/kernel';

/** The median of so many strikes nearest the underlying's price, so that no one price decides. */
const STRIKES_READ = 5;
/** Dividends and interest do not move a forward this far from the price, as a fraction of it. A wrong row can. */
const FURTHEST = 0.5;

const monthOf = (row: JpxPrice, name = row.product): string => `${name} ${row.lastTradingDay ?? ''}`;
const optional = (value?: Decimal): number | undefined => (Number(value) > 0 ? Number(value) : undefined);

function byParity(month: readonly JpxPrice[]): Decimal | undefined {
  const priced = month.filter(({ price }) => Number(price) > 0);
  const puts = new Map(priced.filter(({ right }) => right === 'put').map((row) => [row.strike, row]));
  const level = Number(priced[0]?.underlyingPrice);
  const distance = ({ strike }: JpxPrice): number => Math.abs(Number(strike) - level);
  const quoteOf = ({ price, volatility }: JpxPrice): { price: number; volatility?: number } => ({
    price: Number(price),
    volatility: optional(volatility),
  });

  const forwards = priced
    .filter(({ right, strike }) => right === 'call' && puts.has(strike))
    .sort((a, b) => distance(a) - distance(b))
    .slice(0, STRIKES_READ)
    .flatMap((call) => {
      const [put, days] = [puts.get(call.strike), call.daysToMaturity];
      if (!put || days === undefined) return [];
      const terms = { strike: Number(call.strike), days, rate: Number(call.rate ?? 0) };
      return forwardByParity({ ...terms, call: quoteOf(call), put: quoteOf(put) });
    })
    .filter((forward) => Math.abs(forward / level - 1) < FURTHEST)
    .sort((a, b) => a - b);
  const median = forwards[Math.floor(forwards.length / 2)];
  return median === undefined ? undefined : decimal(median.toPrecision(8));
}

/**
 * Gives an option on an index or a share its forward: the theoretical price of the same month's future, or else what
 * the month's own calls and puts imply, which allows for dividends.
 */
export function forwardsIn(rows: readonly JpxPrice[]): (option: JpxPrice) => Decimal | undefined {
  const futures = new Map<string, Decimal>();
  const options = new Map<string, JpxPrice[]>();
  for (const row of rows) {
    if (row.style === 'option') entryOf(options, monthOf(row), () => []).push(row);
    else if (row.theoreticalPrice !== undefined)
      futures.set(monthOf(row, row.underlyingName), row.theoreticalPrice);
  }
  // Boxed, so that a month which implies nothing is not searched again for each of its options.
  const implied = new Map<string, { forward?: Decimal }>();
  return (option) =>
    futures.get(monthOf(option, option.underlyingName)) ??
    entryOf(implied, monthOf(option), () => ({ forward: byParity(options.get(monthOf(option)) ?? []) }))
      .forward;
}
