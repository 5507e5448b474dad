import { big, type Decimal, entryOf, known, type Memos } from '@seisan/kernel';
import type { CorrectableTerms } from '../../../house/trades/correctable';
import {
  type Average,
  findAverage,
  findSide,
  type Holder,
  isSameHolder,
  lotsHeld,
  type Sibling,
  type StandingSide,
  withLots,
} from '../../../house/trades/side-register';
import type { Side, TradeSide } from '../../../house/trades/sides';
import { averagePrice } from '../sides/average-trades';

/** Works a correction through a trade's two sides, and through every average that either has gone into. */

/** A trade's sides, the averages above them, and those averages' other fills. */
export interface Family {
  readonly sides: ReadonlyMap<string, StandingSide>;
  readonly averages: ReadonlyMap<string, Average>;
}

const keyOf = ({ tradeId, market, side }: Omit<TradeSide, 'tradeDate'>): string =>
  `${tradeId} ${market} ${side}`;

export function recallFamily(memos: Memos, roots: readonly StandingSide[]): Family {
  const sides = new Map(roots.map((root) => [keyOf(root), root]));
  const averages = new Map<string, Average>();
  const read = (name: TradeSide): StandingSide =>
    entryOf(sides, keyOf(name), () => known(findSide(memos, name), `a side of ${name.tradeId}`));
  const climb = ({ holders, tradeDate, side }: StandingSide): void => {
    for (const { averagedInto } of holders) {
      const name = averagedInto && { ...averagedInto, tradeDate, side };
      if (!name || averages.has(keyOf(name))) continue;
      const average = known(findAverage(memos, name), `the average ${name.tradeId}`);
      averages.set(keyOf(name), average);
      for (const fill of average.fills) read({ ...fill, tradeDate, side });
      climb(read(name));
    }
  };
  roots.forEach(climb);
  return { sides, averages };
}

/** The first holder has what was left after any parts were passed on, so it bears the change. Then the latest does. */
function resized(holders: readonly Holder[], quantity: number): Holder[] {
  const [first, ...others] = holders;
  let change = quantity - lotsHeld(holders);
  let left = [...holders];
  for (const holder of first ? [first, ...others.reverse()] : []) {
    const share = Math.max(change, -holder.quantity);
    left = withLots(left, { ...holder, quantity: share });
    change -= share;
  }
  return left;
}

/** What a correction does to an account's lots on one side. */
export interface Adjustment {
  readonly side: Side;
  lots: number;
  /** The change in the sum of their prices. */
  points: Big;
}

/** What it does to an account's part of one trade or average. */
export interface PartChange extends Sibling {
  readonly side: Side;
  /** Added to what the account holds of it, besides what it has averaged. */
  readonly lots: number;
  readonly price: Decimal;
  readonly cancelled?: true;
}

export class RestatedSides {
  /** By account and side. */
  readonly adjustments = new Map<string, Map<Side, Adjustment>>();
  private readonly after = new Map<string, StandingSide>();

  constructor(private readonly family: Family) {}

  /** Those that have changed, as they now stand. */
  get sides(): StandingSide[] {
    return [...this.after.values()];
  }

  restate(name: TradeSide, { quantity, price }: CorrectableTerms): void {
    const before = this.standing(name);
    const after = { ...before, price, holders: resized(before.holders, quantity) };
    this.after.set(keyOf(name), after);
    this.count(before, -1);
    this.count(after, 1);
    for (const { averagedInto } of before.holders)
      if (averagedInto) this.reaverage({ ...name, ...averagedInto });
  }

  changesFor(account: string): PartChange[] {
    const looseIn = ({ holders }: StandingSide): number =>
      lotsHeld(holders.filter((each) => isSameHolder(each, { account })));
    return this.sides.flatMap((after) => {
      const before = known(this.family.sides.get(keyOf(after)), 'a side');
      const { tradeId, market, side, price } = after;
      const lots = looseIn(after) - looseIn(before);
      const isHolder = [...before.holders, ...after.holders].some((holder) => holder.account === account);
      const cancelled = after.holders.length === 0 || undefined;
      const isChanged =
        lots !== 0 ||
        cancelled ||
        price !== before.price ||
        lotsHeld(after.holders) !== lotsHeld(before.holders);
      return isHolder && isChanged ? { tradeId, market, side, lots, price, cancelled } : [];
    });
  }

  private standing(name: TradeSide): StandingSide {
    return known(
      this.after.get(keyOf(name)) ?? this.family.sides.get(keyOf(name)),
      `a side of ${name.tradeId}`,
    );
  }

  private reaverage(name: TradeSide): void {
    const { fills: names } = known(this.family.averages.get(keyOf(name)), 'an average');
    const fills = names.map((fill) => {
      const { holders, price } = this.standing({ ...name, ...fill });
      return {
        price,
        quantity: lotsHeld(holders.filter(({ averagedInto }) => averagedInto?.market === name.market)),
      };
    });
    const quantity = fills.reduce((sum, fill) => sum + fill.quantity, 0);
    this.restate(name, { quantity, price: quantity > 0 ? averagePrice(fills) : this.standing(name).price });
  }

  /** An account holds its fills still when it has averaged them, so an average counts only as it is passed on. */
  private count(standing: StandingSide, sign: 1 | -1): void {
    const { side, price, holders } = standing;
    const maker = this.family.averages.get(keyOf(standing))?.account;
    const made = maker === undefined ? [] : [{ account: maker, quantity: -lotsHeld(holders) }];
    for (const { account, quantity } of [...holders, ...made]) {
      const bySide = entryOf(this.adjustments, account, () => new Map<Side, Adjustment>());
      const adjustment = entryOf(bySide, side, () => ({ side, lots: 0, points: big(0) }));
      adjustment.lots += sign * quantity;
      adjustment.points = adjustment.points.plus(big(price).times(sign * quantity));
    }
  }
}
