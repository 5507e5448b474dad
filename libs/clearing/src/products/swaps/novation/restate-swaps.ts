import {
  type Context,
  dayNumber,
  type Decimal,
  decimal,
  type DomainEvent,
  isRejection,
  malformed,
  type Memos,
  move,
  negate,
  type Rejection,
  roundHalfUp,
} from '@seisan/kernel';
import { CCP } from '../../../house/books/chart';
import { refuseUnlessAbleToClear } from '../../../house/membership/members';
import {
  blockedBy,
  type Correctable,
  type CorrectableTerms,
  refuseUnlessAllActive,
  type TradeDifference,
  type TradeRestatement,
} from '../../../house/trades/correctable';
import { SWAP_BOOKS } from '../books';
import { SWAP_CONVENTIONS, type SwapCurrency } from '../conventions';
import { defineEvent, type WithSwaps } from '../define';
import { SwapTransferEnded } from '../life/transfer-swaps';
import { variationHeld } from '../life/variation';
import { calendarOf } from '../market/calendars';
import { paidThrough, refuseUnlessValued, valuationOf } from '../market/market';
import { addSwaps, currenciesOf, removeSwaps, swapPostings, swapsOf } from '../portfolio';
import { canonicalTerms, opposite, type Swap, swapRate, type SwapTerms, withIds } from '../terms';
import { netFlows } from '../valuation/flows';
import { type ClearedSide, clearedSidesFiled, fileClearedSide } from './cleared-sides';
import { noteChange, type Timing } from './events';
import { timingOf } from './novation';

interface SwapRestatement extends ClearedSide, Timing {
  /** The contracts that end. `swaps` take their place, and there are none after a cancellation. */
  readonly ended: readonly Swap[];
}

/** It names nobody else, and posts against the clearing house. */
export const SwapsRestated = defineEvent<SwapRestatement>({
  type: 'SwapsRestated',
  summary: "One side's swaps were cancelled, or replaced by swaps on the right terms.",
  subjects: ({ account, ended, swaps }) => [
    `account:${account}`,
    ...[...ended, ...swaps].map(({ swapId }) => `swap:${swapId}` as const),
  ],
  evolve({ swaps }, restatement) {
    const { account, ended } = restatement;
    noteChange(swaps, account, restatement);
    removeSwaps(
      swaps,
      account,
      ended.map(({ swapId }) => swapId),
    );
    addSwaps(swaps, account, restatement.swaps);
  },
  memos: (restatement) => [fileClearedSide(restatement)],
});

type BothSides = readonly [ClearedSide, ClearedSide];

/** A swap trade goes by the id of its application. */
export function swapTradesToCorrect(memos: Memos, state: WithSwaps, tradeId: string): Correctable[] {
  const sides = clearedSidesFiled(memos, state, tradeId);
  return sides.flatMap((first, place) => {
    const second = sides.slice(place + 1).find(({ clearing }) => clearing === first.clearing);
    if (!second) return [];
    const { swapId: instrument = '', fixedRate = '0', notional = '0' } = first.swaps[0] ?? {};
    const name = { tradeId, market: first.clearing, tradeDate: first.date };
    const restate: Correctable['restate'] = (terms, context) =>
      restateSwaps(state, [first, second], terms, context);
    return {
      ...name,
      service: 'swaps' as const,
      instrument,
      price: fixedRate,
      quantity: Number(notional),
      restate,
    };
  });
}

function refuseIfBuiltOn(state: WithSwaps, { account, swaps, date }: ClearedSide): Rejection | undefined {
  for (const swap of swaps) {
    const { swapId, currency } = swap;
    if (!state.swaps.portfolios.get(account)?.has(swapId)) {
      return blockedBy('swap-gone', `${swapId} has been compressed or transferred, or has matured.`, {
        swapId,
        account,
      });
    }
    const paid = netFlows(
      [swap],
      calendarOf(state, currency),
      dayNumber(date),
      dayNumber(paidThrough(state)),
    );
    if (paid.size > 0) return blockedBy('coupon', `A coupon of ${swapId} has been instructed.`, { swapId });
  }
  return undefined;
}

/** As the first side sees them. */
function findCorrected(
  state: WithSwaps,
  sides: BothSides,
  { price, quantity }: CorrectableTerms,
): SwapTerms[] | Rejection {
  const [swap, another] = sides[0].swaps;
  if (quantity === 0 || !swap) return [];
  if (another)
    return blockedBy('package', 'A package has no one rate or notional. Cancel it, and apply again.');
  if (!swapRate.accepts(price))
    return malformed([{ field: 'price', message: `must be ${swapRate.expects}` }]);
  const gainers = quantity > Number(swap.notional) ? sides : [];
  return (
    gainers.map(({ account }) => refuseUnlessAbleToClear(state, account, 'swaps')).find(Boolean) ?? [
      canonicalTerms({ ...swap, fixedRate: price, notional: String(quantity) }),
    ]
  );
}

/**
 * The first side's variation margin that the mistake accounts for, with its sign changed. It is paid back now, so
 * that no interest runs on it. Were it a little out, the next mark would make up the rest.
 */
function variationToReturn(
  state: WithSwaps,
  [first, second]: BothSides,
  corrected: readonly SwapTerms[],
  currency: SwapCurrency,
): Decimal {
  const ofCurrency = (swaps: readonly SwapTerms[]): SwapTerms[] =>
    swaps.filter((swap) => swap.currency === currency);
  const ended = ofCurrency(first.swaps);
  if (first.date >= state.day.businessDate) return '0';
  const isEmptied = ({ account }: ClearedSide): boolean =>
    corrected.length === 0 && swapsOf(state, account, currency).length === ended.length;
  if (isEmptied(first)) return negate(variationHeld(state, first.account, currency));
  if (isEmptied(second)) return variationHeld(state, second.account, currency);
  const change = [...ended.map(opposite), ...ofCurrency(corrected)];
  if (refuseUnlessValued(state, currency, change)) return '0';
  return decimal(
    roundHalfUp(valuationOf(state, currency).valueOf(change), SWAP_CONVENTIONS[currency].decimals),
  );
}

function lapseOffers(state: WithSwaps, sides: BothSides): DomainEvent[] {
  const ending = new Set(sides.flatMap(({ swaps }) => swaps.map(({ swapId }) => swapId)));
  return [...state.swaps.transfers.values()]
    .filter(({ swaps }) => swaps.some(({ swapId }) => ending.has(swapId)))
    .map(({ transferId, from, to }) => SwapTransferEnded({ transferId, from, to, outcome: 'lapsed' }));
}

function restateSwaps(
  state: WithSwaps,
  sides: BothSides,
  terms: CorrectableTerms,
  { now, position }: Context,
): TradeRestatement | Rejection {
  const corrected =
    refuseUnlessAllActive(
      state,
      sides.map(({ account }) => account),
    ) ??
    sides.map((side) => refuseIfBuiltOn(state, side)).find(Boolean) ??
    findCorrected(state, sides, terms);
  if (isRejection(corrected)) return corrected;
  const returned = currenciesOf(sides[0].swaps).map((currency) => ({
    currency,
    amount: variationToReturn(state, sides, corrected, currency),
  }));

  const events = lapseOffers(state, sides);
  const differences: TradeDifference[] = [];
  for (const [place, side] of sides.entries()) {
    const { account, swaps: ended } = side;
    const swaps = withIds(place === 0 ? corrected : corrected.map(opposite), position, 1 + place);
    const own = returned.map(({ currency, amount }) => ({
      account,
      currency,
      amount: place === 0 ? amount : negate(amount),
    }));
    const change = [...ended.map(opposite), ...swaps];
    const postings = [
      ...swapPostings(account, change),
      ...swapPostings(CCP, change.map(opposite)),
      ...own.flatMap(({ currency, amount }) =>
        move(amount, currency, [SWAP_BOOKS.variation, account], [SWAP_BOOKS.accrued, account]),
      ),
    ];
    events.push(SwapsRestated({ ...side, swaps, ended, ...timingOf(state, now) }, postings));
    differences.push(...own);
  }
  return { events, differences };
}
