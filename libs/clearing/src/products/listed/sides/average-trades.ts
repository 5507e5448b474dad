import {
  big,
  type Caller,
  type Decimal,
  decimal,
  Field,
  is,
  type IsoDate,
  isRejection,
  known,
  malformed,
  type Memos,
  Optional,
  OWN_RULE,
  reject,
  type Rejection,
  roundHalfUp,
  sumOf,
} from '@seisan/kernel';
import { accountId, lots, marketId, tradeId } from '../../../fields';
import { owns, participantOf, refuseIfDefaulted } from '../../../house/membership/members';
import {
  averagesFiled,
  fileAverage,
  fileSide,
  type Holder,
  isSameHolder,
  type Sibling,
  sidesFiled,
} from '../../../house/trades/side-register';
import { type Side, SIDES, type TradeSide } from '../../../house/trades/sides';
import { defineCommand, defineEvent, type WithListed } from '../define';
import { findSeries, valueOf } from '../series';
import { Series } from '../terms';
import { findHeldSide, findQuantity, type HeldSide, recallHeldSides } from './held-side';
import { refuseIfAdjusted } from './passing';

const MAX_FILLS = 1000;
const PRICE_PLACES = 4;

class AverageTrades {
  @Field(accountId)
  account!: string;

  @Field(is.oneOf(SIDES))
  side!: Side;

  @Field(is.listOf(tradeId, 2, MAX_FILLS), 'Fills or earlier averages, of one series and one day.')
  tradeIds!: string[];

  @Field(tradeId, 'The id that the average is to have.')
  tradeId!: string;

  @Optional(marketId, 'Of the fills. Needed only when an id alone could mean two trades.')
  market?: string;

  @Optional(is.date, 'Of the fills. Needed only when an id alone could mean two trades.')
  tradeDate?: IsoDate;
}

interface Fill extends Sibling {
  readonly quantity: number;
  readonly price: Decimal;
  /** How it leaves the fill's side. No participant is shown this. */
  readonly holders?: readonly Holder[];
}

interface Averaged extends TradeSide {
  readonly account: string;
  readonly instrument: string;
  readonly quantity: number;
  readonly price: Decimal;
  /** Yen that the rounding of the price owes the account, or if negative that it owes. */
  readonly residue: Decimal;
  readonly fills: readonly Fill[];
}

/**
 * It posts nothing. The account stays charged for its fills at their own prices, so whatever is passed on at the
 * rounded price leaves the residue behind, and the account's next payment includes it.
 */
export const TradesAveraged = defineEvent<Averaged>({
  type: 'TradesAveraged',
  summary: "An account's fills were replaced by one trade at their average price.",
  subjects: ({ tradeId: id, account, instrument, fills }) => [
    `account:${account}`,
    `instrument:${instrument}`,
    ...[id, ...fills.map((fill) => fill.tradeId)].map((each) => `trade:${each}` as const),
  ],
  redact: (averaged) => ({ ...averaged, fills: averaged.fills.map(({ holders, ...fill }) => fill) }),
  memos({ fills, ...averaged }) {
    const { tradeId: id, market, tradeDate, side, account, quantity } = averaged;
    const siblings = fills.map((fill) => ({ tradeId: fill.tradeId, market: fill.market }));
    return [
      fileAverage({ tradeId: id, market, tradeDate, side, account, fills: siblings }),
      fileSide({ ...averaged, holders: [{ account, quantity }] }),
      ...fills.map((fill) => fileSide({ ...averaged, holders: [], ...fill })),
    ];
  },
});

/** Weighted by lots, and rounded half up to 0.0001. */
export function averagePrice(fills: readonly Pick<Fill, 'price' | 'quantity'>[]): Decimal {
  const quantity = fills.reduce((sum, fill) => sum + fill.quantity, 0);
  const turnover = sumOf(fills.map((fill) => big(fill.price).times(fill.quantity)));
  return decimal(roundHalfUp(turnover.div(quantity), PRICE_PLACES));
}

interface Recalled {
  /** For each id, the sides that it could mean. */
  readonly possible: readonly (readonly HeldSide[])[];
  /** The days on which the account's participant has a trade or an average with the new id. */
  readonly takenOn: readonly IsoDate[];
}

function recallFills(memos: Memos, state: WithListed, request: AverageTrades, caller: Caller): Recalled {
  const { account: from, side, market, tradeDate } = request;
  const holderOf = (account: string): string | undefined =>
    state.membership.accounts.get(account)?.participant;
  const isOwn = ({ account }: { readonly account: string }): boolean =>
    holderOf(account) === holderOf(from) && owns(state, caller, account);
  const namesakes = [
    ...sidesFiled(memos, state, request.tradeId, side).filter(({ holders }) => holders.some(isOwn)),
    ...averagesFiled(memos, state, request.tradeId).filter(isOwn),
  ];
  return {
    possible: request.tradeIds.map((id) =>
      recallHeldSides(memos, state, { tradeId: id, market, tradeDate, side, from }, caller),
    ),
    takenOn: namesakes.map((each) => each.tradeDate),
  };
}

function findFills(
  state: WithListed,
  { tradeIds }: AverageTrades,
  { possible }: Recalled,
): HeldSide[] | Rejection {
  const fills: HeldSide[] = [];
  for (const [place, id] of tradeIds.entries()) {
    const fill = findHeldSide(state, id, possible[place] ?? []);
    if (isRejection(fill)) return fill;
    const whole = findQuantity(state, fill, fill.held);
    if (isRejection(whole)) return whole;
    const { instrument, tradeDate } = fills[0] ?? fill;
    if (fill.instrument !== instrument || fill.tradeDate !== tradeDate) {
      const detail = `Trade ${id} is not of ${instrument} on ${tradeDate}, as the first is.`;
      return reject('fills-differ', OWN_RULE, detail, { tradeId: id, instrument, tradeDate });
    }
    fills.push(fill);
  }
  return fills;
}

function averageOf(series: Series, name: TradeSide, account: string, sides: readonly HeldSide[]): Averaged {
  const averagedInto = { tradeId: name.tradeId, market: name.market };
  const fills = sides.map(({ tradeId: id, market, held: quantity, price, holders }) => ({
    tradeId: id,
    market,
    quantity,
    price,
    holders: holders.map((holder) =>
      isSameHolder(holder, { account }) ? { ...holder, averagedInto } : holder,
    ),
  }));
  const quantity = fills.reduce((sum, fill) => sum + fill.quantity, 0);
  const price = averagePrice(fills);
  const excess = valueOf(series, price, quantity).minus(
    sumOf(fills.map((fill) => valueOf(series, fill.price, fill.quantity))),
  );
  const residue = decimal(name.side === 'buy' ? excess : big(0).minus(excess));
  return { ...name, account, instrument: series.instrument, quantity, price, residue, fills };
}

export const averageTrades = defineCommand({
  name: 'average-trades',
  summary: "Replace an account's fills on one side with one trade at their average price",
  body: AverageTrades,
  roles: ['participant'],
  recall: recallFills,
  actsFor: ({ account }) => account,
  decide(state, request, { recalled, position }) {
    const { account, side, tradeIds, tradeId: id } = request;
    if (new Set(tradeIds).size < tradeIds.length) {
      return malformed([{ field: 'tradeIds', message: 'must not name a trade twice' }]);
    }
    const fills = findFills(state, request, recalled);
    if (isRejection(fills)) return fills;
    const { instrument, tradeDate } = known(fills[0], 'a fill');
    const series = findSeries(state, instrument);
    if (isRejection(series)) return series;
    if (recalled.takenOn.includes(tradeDate)) {
      const detail = `The id ${id} is already that of one of the participant's trades of ${tradeDate}.`;
      return reject('duplicate-trade', OWN_RULE, detail, { tradeId: id, tradeDate });
    }
    // A market of its own keeps its id apart from those of real markets, and from other participants' averages.
    const average = averageOf(
      series,
      { tradeId: id, market: `AVG-${position}`, tradeDate, side },
      account,
      fills,
    );
    if (!lots.accepts(average.quantity)) {
      return malformed([{ field: 'tradeIds', message: `must come to ${lots.expects} of lots` }]);
    }
    return (
      refuseIfDefaulted(participantOf(state, account)) ??
      refuseIfAdjusted(state, series, tradeDate) ?? [TradesAveraged(average)]
    );
  },
});
