import { big, roundHalfUp } from '@seisan/kernel';
import type { FurtherLoss } from '../../../house/defaults/state';
import { Quotes } from '../../../house/margin/quotes';
import { yenPerUnit } from '../../../house/market-data/prices';
import { positionOf } from '../../listed/positions';
import { productOf, seriesOf, valueOf } from '../../listed/series';
import { SWAP_CURRENCIES } from '../conventions';
import { coveredLotsOf } from '../cross-margin/covered-lots';
import type { WithSwaps } from '../define';
import { marksIn } from '../life/variation';
import { swapAccounts } from '../risk/service';
import { type SwapHoldings, SwapRisk } from '../risk/swap-risk';

/** Yen: what a close at the latest prices would cost an account on a future, beyond its last mark. */
function unmarkedLossOn(state: WithSwaps, quotes: Quotes, account: string, instrument: string): Big {
  const series = seriesOf(state, instrument);
  const { long, short } = positionOf(state, account, series);
  const price = quotes.quoteOf(instrument)?.price;
  if (price === undefined) return big(0);
  return valueOf(series, price, short - long).plus(
    state.listed.carriedValues.get(account)?.get(instrument) ?? 0,
  );
}

/** What a close on the latest curves would mark, and what the scenario would add on swaps and cross-margined futures. */
export function swapStressLosses(state: WithSwaps): FurtherLoss[] {
  const quotes = new Quotes(state);
  const risk = new SwapRisk(state, quotes);
  const unmarked = SWAP_CURRENCIES.flatMap((currency) => marksIn(state, currency)).map(
    ({ account, currency, variation }): FurtherLoss => ({
      account,
      service: 'swaps',
      loss: big(variation).times(yenPerUnit(state, currency)).neg(),
    }),
  );
  const stressed = [...swapAccounts(state)].flatMap((account): FurtherLoss[] => {
    const futures = coveredLotsOf(state, account);
    const lossOn = ({ simulation, holdings }: SwapHoldings): number =>
      simulation.stressLossesOf(holdings)[0] ?? 0;
    const loss = lossOn(risk.holdingsOf(account));
    const onFutures = futures.length > 0 ? loss - lossOn(risk.swapsIn(account)) : 0;
    // The listed line counts what has passed under its own qualification, from which it is taken back.
    const passed = (state.swaps.passedFutures.has(account) ? futures : []).flatMap(
      ({ instrument }): FurtherLoss[] => {
        const yen = unmarkedLossOn(state, quotes, account, instrument);
        return [
          { account, service: productOf(seriesOf(state, instrument)).qualification, loss: yen.neg() },
          { account, service: 'swaps', loss: yen, onFutures: yen },
        ];
      },
    );
    return [{ account, service: 'swaps', loss, onFutures: roundHalfUp(onFutures) }, ...passed];
  });
  return [...unmarked, ...stressed];
}
