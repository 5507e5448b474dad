import { type DomainEvent, known, type TokyoTime } from '@seisan/kernel';
import { previousPrice } from '../../listed/closing-prices';
import { handOver } from '../../listed/default/listed-lots';
import { seriesOf } from '../../listed/series';
import { SWAP_CURRENCIES, type SwapCurrency } from '../conventions';
import { coveredLotsOf } from '../cross-margin/covered-lots';
import type { WithSwaps } from '../define';
import { moveSwaps } from '../life/transfer-swaps';
import { variationHeld } from '../life/variation';
import { timingOf } from '../novation/novation';
import { swapsOf } from '../portfolio';
import type { Lots } from '../state';
import type { Swap } from '../terms';

/** One account's swaps in one currency. The yen portfolio has the futures that were cross-margined with it. */
export interface Portfolio {
  readonly account: string;
  readonly currency: SwapCurrency;
  readonly swaps: readonly Swap[];
  readonly futures: readonly Lots[];
}

export function portfolioOf(state: WithSwaps, account: string, currency: SwapCurrency): Portfolio {
  const hasFutures = currency === 'JPY' && state.swaps.passedFutures.has(account);
  return {
    account,
    currency,
    swaps: swapsOf(state, account, currency),
    futures: hasFutures ? coveredLotsOf(state, account) : [],
  };
}

export function portfoliosOf(state: WithSwaps, accounts: readonly string[]): Portfolio[] {
  return accounts
    .flatMap((account) => SWAP_CURRENCIES.map((currency) => portfolioOf(state, account, currency)))
    .filter(({ swaps, futures }) => swaps.length + futures.length > 0);
}

interface PortfolioPart {
  readonly unit: string;
  run(): DomainEvent[];
}

/**
 * A portfolio passes as it stood at the last close: the swaps with their variation margin, and the futures at
 * their settlement prices. So the next close gives the taker all that has happened to it since.
 */
export function partsOf(state: WithSwaps, portfolio: Portfolio, to: string, now: TokyoTime): PortfolioPart[] {
  const { account: from, currency, swaps, futures } = portfolio;
  const timing = timingOf(state, now);
  const held = variationHeld(state, from, currency);
  const moveFutures = ({ instrument, lots }: Lots): DomainEvent[] => {
    const series = seriesOf(state, instrument);
    const price = known(
      previousPrice(state, series) ?? state.marketData.settlementPrices.get(instrument)?.price,
      instrument,
    );
    return handOver(state, series, {
      side: lots > 0 ? 'buy' : 'sell',
      quantity: Math.abs(lots),
      from,
      to,
      price,
      rule: 'IRS-84-5',
    });
  };
  return [
    ...swaps.map((swap) => ({
      unit: swap.swapId,
      run: () => [moveSwaps({ from, to, swaps: [swap] }, {}, timing)],
    })),
    ...futures.map((lots) => ({ unit: `futures ${from} ${lots.instrument}`, run: () => moveFutures(lots) })),
    {
      unit: `variation ${from} ${currency}`,
      run: () => (held === '0' ? [] : [moveSwaps({ from, to, swaps: [] }, { [currency]: held }, timing)]),
    },
  ];
}
