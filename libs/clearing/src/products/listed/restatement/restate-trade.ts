import {
  big,
  type Decimal,
  decimal,
  type DomainEvent,
  isRejection,
  malformed,
  type Memos,
  negate,
  type Posting,
  type Rejection,
  sumOf,
} from '@seisan/kernel';
import { lots } from '../../../fields';
import { TRANSIT, YEN } from '../../../house/books/chart';
import { refuseUnlessAbleToClear } from '../../../house/membership/members';
import { accrue } from '../../../house/settlement/accruals';
import {
  blockedBy,
  type Correctable,
  type CorrectableTerms,
  refuseUnlessAllActive,
  type TradeDifference,
  type TradeRestatement,
} from '../../../house/trades/correctable';
import { lotsHeld, sideOf } from '../../../house/trades/side-register';
import { SIDES } from '../../../house/trades/sides';
import { type FiledTrade, type Trade, tradesFiled } from '../../../house/trades/trade-register';
import { lotsClosedOut, reopen } from '../close-outs/events';
import { previousPrice } from '../closing-prices';
import { type PriceSetter, priceSettersOf, sessionRestated } from '../commodities/price-setters';
import { sessionToday } from '../commodities/session';
import type { WithListed } from '../define';
import { GiveUpLapsed } from '../give-up/events';
import { type ListedParticulars, refuseUnlessTradePrice } from '../novate-trade';
import { lotsPosting } from '../positions';
import { productOf, splitSince, valueOf } from '../series';
import { offersOf } from '../sides/held-side';
import { lotsStanding } from '../sides/passing';
import type { Session } from '../state';
import { isOption, Series } from '../terms';
import { PositionRestated, type SideAdjustment, SidesRestated } from './events';
import { type Family, type PartChange, recallFamily, RestatedSides } from './restated-sides';

interface Recalled {
  readonly trade: FiledTrade;
  readonly family: Family;
  /** Of its series and day, if it is one of them. */
  readonly setters: readonly PriceSetter[];
}

const particularsOf = ({ particulars = {} }: FiledTrade): ListedParticulars =>
  particulars as ListedParticulars;

export function listedTradesToCorrect(memos: Memos, state: WithListed, tradeId: string): Correctable[] {
  return tradesFiled(memos, state, tradeId)
    .filter(({ instrument }) => !state.securities.has(instrument))
    .map((trade) => {
      const { market, tradeDate, instrument } = trade;
      const bought = sideOf(memos, trade, 'buy');
      const recalled = {
        trade,
        family: recallFamily(memos, [bought, sideOf(memos, trade, 'sell')]),
        setters: particularsOf(trade).setsPrice ? priceSettersOf(memos, tradeDate, instrument) : [],
      };
      const [price, quantity] = [bought.price, lotsHeld(bought.holders)];
      const series = state.listed.series.get(instrument);
      // One that has expired is refused before its service is asked for.
      const service = series ? productOf(series).qualification : 'index';
      return {
        tradeId,
        market,
        tradeDate,
        service,
        instrument,
        price,
        quantity,
        restate: (terms) => restateListed(state, recalled, terms),
      };
    });
}

function findSeriesToRestate(
  state: WithListed,
  trade: FiledTrade,
  { price, quantity }: CorrectableTerms,
): Series | Rejection {
  const { instrument, tradeDate } = trade;
  const series = state.listed.series.get(instrument);
  if (!series)
    return blockedBy('expiry', `${instrument} has expired, and its positions have been settled.`, {
      instrument,
    });
  const splitOn = splitSince(state, series, tradeDate);
  if (splitOn)
    return blockedBy('split', `${instrument} was adjusted on ${splitOn}, after the trade.`, {
      instrument,
      splitOn,
    });
  if (quantity === 0) return series;
  if (!lots.accepts(quantity)) return malformed([{ field: 'quantity', message: `must be ${lots.expects}` }]);
  return refuseUnlessTradePrice(series, price, particularsOf(trade).offBook) ?? series;
}

interface Affected {
  readonly account: string;
  readonly adjustments: readonly SideAdjustment[];
  readonly changes: readonly PartChange[];
}

function affectedBy(series: Series, restated: RestatedSides): Affected[] {
  return Array.from(restated.adjustments, ([account, bySide]) => ({
    account,
    adjustments: [...bySide.values()]
      .map(({ side, lots: added, points }) => ({
        side,
        lots: added,
        value: decimal(valueOf(series, points, 1)),
      }))
      .filter((each) => each.lots !== 0 || each.value !== '0'),
    changes: restated.changesFor(account),
  })).filter(({ adjustments, changes }) => adjustments.length + changes.length > 0);
}

/** Lots that were closed out against the mistaken ones stand again. Any that have gone another way are in the way. */
function findReopening(
  state: WithListed,
  series: Series,
  { account, adjustments }: Affected,
  night: boolean,
): DomainEvent[] | Rejection {
  const { instrument } = series;
  const gains = adjustments.some((each) => each.lots > 0);
  const refusal = gains
    ? refuseUnlessAbleToClear(state, account, productOf(series).qualification)
    : undefined;
  if (refusal) return refusal;
  const missing = Math.max(
    0,
    ...adjustments.map((each) => -each.lots - lotsStanding(state, account, series, each.side, night)),
  );
  if (missing === 0) return [];
  if (!night && missing <= lotsClosedOut(state, account, series))
    return [reopen(account, instrument, missing)];
  const figures = { account, instrument, lots: missing };
  return state.listed.declarations.get(instrument)?.has(account)
    ? blockedBy(
        'declaration',
        `${account} has declared the exercise or waiver of lots of this trade.`,
        figures,
      )
    : blockedBy(
        'lots-gone',
        `${missing} of the lots of ${account} have been exercised, assigned, transferred or settled.`,
        figures,
      );
}

/**
 * An option's premium is paid again as it should have been. A future that has been marked is paid up to its last
 * mark, and one that has not is simply marked from its right price. Nothing is yet due on a night trade.
 */
function moneyFor(
  state: WithListed,
  series: Series,
  trade: Trade,
  { adjustments }: Affected,
): { paid: Decimal; carried: Decimal } {
  const signOf = ({ side }: SideAdjustment): number => (side === 'buy' ? 1 : -1);
  const cost = sumOf(adjustments.map((each) => big(each.value).times(signOf(each))));
  const netLots = adjustments.reduce((sum, each) => sum + each.lots * signOf(each), 0);
  const today = state.day.businessDate;
  const lastMark = trade.tradeDate < today ? previousPrice(state, series) : undefined;
  const marked = lastMark === undefined ? cost : valueOf(series, lastMark, netLots);
  const carried = isOption(series) && trade.tradeDate <= today ? big(0) : marked;
  return { paid: decimal(carried.minus(cost)), carried: decimal(carried) };
}

function sessionAfter(
  state: WithListed,
  { trade, setters }: Recalled,
  terms: CorrectableTerms,
): { setter?: PriceSetter; session?: Session } {
  const { tradeId, market, tradeDate, instrument } = trade;
  const { setsPrice } = particularsOf(trade);
  const today = state.day.businessDate;
  const session =
    tradeDate > today ? state.listed.nightSessions.get(instrument) : sessionToday(state, instrument);
  if (!setsPrice || !session || tradeDate < today) return {};
  const setter = { tradeId, market, tradeDate, instrument, ...terms, setsPrice };
  return { setter, session: sessionRestated(session, setters, setter) };
}

function restateListed(
  state: WithListed,
  recalled: Recalled,
  terms: CorrectableTerms,
): TradeRestatement | Rejection {
  const { trade } = recalled;
  const { tradeId, market, tradeDate, instrument } = trade;
  const series = findSeriesToRestate(state, trade, terms);
  if (isRejection(series)) return series;
  const name = { tradeId, market, tradeDate };
  const restated = new RestatedSides(recalled.family);
  for (const side of SIDES) restated.restate({ ...name, side }, terms);
  const affected = affectedBy(series, restated);
  const inactive = refuseUnlessAllActive(
    state,
    affected.map(({ account }) => account),
  );
  if (inactive) return inactive;

  const night = tradeDate > state.day.businessDate || undefined;
  // An offer states lots and a price, which may be right no longer.
  const events = restated.sides
    .flatMap((side) => offersOf(state, side))
    .map((offer): DomainEvent => GiveUpLapsed(offer));
  const differences: TradeDifference[] = [];
  for (const each of affected) {
    const reopening = findReopening(state, series, each, night ?? false);
    if (isRejection(reopening)) return reopening;
    const { account, adjustments } = each;
    const { paid, carried } = moneyFor(state, series, trade, each);
    const lotsPostings = adjustments
      .filter((adjustment) => adjustment.lots !== 0)
      .map((adjustment) => lotsPosting(account, instrument, adjustment.side, adjustment.lots, night))
      .flatMap((posting): Posting[] => [posting, [...TRANSIT, instrument, negate(posting[3])]]);
    const postings = [...lotsPostings, ...accrue(account, productOf(series).qualification, paid, TRANSIT)];
    events.push(
      ...reopening,
      PositionRestated({ ...name, instrument, ...each, paid, carried, night }, postings),
    );
    differences.push({ account, currency: YEN, amount: paid });
  }
  events.push(
    SidesRestated({ instrument, sides: restated.sides, ...sessionAfter(state, recalled, terms), night }),
  );
  return { events, differences };
}
