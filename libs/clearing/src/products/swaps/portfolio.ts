import {
  big,
  decimal,
  entryOf,
  isRejection,
  OWN_RULE,
  type Posting,
  reject,
  type Rejection,
} from '@seisan/kernel';
import { refuseIfRepeated } from '../../house/market-data/prices';
import { SWAP_BOOKS } from './books';
import { SWAP_CURRENCIES, type SwapCurrency } from './conventions';
import type { WithSwaps } from './define';
import type { SwapsState } from './state';
import type { Swap, SwapTerms } from './terms';

/** The most that one command may transfer or compress. */
export const MAX_SWAPS_NAMED = 500;

/** Over all the swaps of one command, whose events must fit in a commit. */
const MAX_STEPS_TOGETHER = 2000;

export function refuseIfTooManySteps(swaps: readonly SwapTerms[]): Rejection | undefined {
  const steps = swaps.reduce((count, { notionalSteps }) => count + (notionalSteps?.length ?? 0), 0);
  if (steps <= MAX_STEPS_TOGETHER) return undefined;
  const detail = `These swaps have ${steps} steps of notional, and one command takes ${MAX_STEPS_TOGETHER}.`;
  return reject('too-many-notional-steps', OWN_RULE, detail, { steps, limit: MAX_STEPS_TOGETHER });
}

export function swapsOf({ swaps }: WithSwaps, account: string, currency?: SwapCurrency): Swap[] {
  const all = Array.from(swaps.portfolios.get(account)?.values() ?? []);
  return currency ? all.filter((swap) => swap.currency === currency) : all;
}

export function currenciesOf(swaps: readonly SwapTerms[]): SwapCurrency[] {
  const found = new Set<SwapCurrency>();
  let last: SwapCurrency | undefined;
  for (const { currency } of swaps) if (currency !== last) found.add((last = currency));
  return SWAP_CURRENCIES.filter((currency) => found.has(currency));
}

export function findSwap(state: WithSwaps, account: string, swapId: string): Swap | Rejection {
  return (
    state.swaps.portfolios.get(account)?.get(swapId) ??
    reject('unknown-swap', OWN_RULE, `${account} has no open swap ${swapId}.`, { swapId })
  );
}

export function findSwaps(state: WithSwaps, account: string, swapIds: readonly string[]): Swap[] | Rejection {
  const found = swapIds.map((swapId) => findSwap(state, account, swapId));
  return (
    refuseIfRepeated('swapIds', 'value', swapIds) ??
    found.find(isRejection) ??
    refuseIfTooManySteps(found as Swap[]) ??
    (found as Swap[])
  );
}

export function addSwaps({ portfolios }: SwapsState, account: string, swaps: readonly Swap[]): void {
  for (const swap of swaps)
    entryOf(portfolios, account, () => new Map<string, Swap>()).set(swap.swapId, swap);
}

export function removeSwaps({ portfolios }: SwapsState, account: string, swapIds: readonly string[]): void {
  for (const swapId of swapIds) portfolios.get(account)?.delete(swapId);
  if (portfolios.get(account)?.size === 0) portfolios.delete(account);
}

/** In the books a swap's dates are an asset, such as `JPY:2025-04-03:2030-04-03`. */
export function assetOfSwap({ currency, start, end }: SwapTerms): string {
  return `${currency}:${start}:${end}`;
}

/** Enters both legs of each swap in an account's books. To take a swap out, enter its opposite. */
export function swapPostings(account: string, swaps: readonly SwapTerms[]): Posting[] {
  return swaps.flatMap((swap): Posting[] => {
    const received = big(swap.notional).times(swap.paysFixed ? 1 : -1);
    const postings: Posting[] = [
      [SWAP_BOOKS.floating, account, assetOfSwap(swap), decimal(received)],
      [SWAP_BOOKS.fixed, account, assetOfSwap(swap), decimal(received.times(swap.fixedRate).times('-0.01'))],
    ];
    return postings.filter(([, , , amount]) => amount !== '0');
  });
}
