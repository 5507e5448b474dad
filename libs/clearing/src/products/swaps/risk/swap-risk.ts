import { type Decimal, entryOf, sumOf } from '@seisan/kernel';
import type Big from 'big.js';
import { simulationOn } from '../../../house/margin/margin-service';
import type { RiskPosition } from '../../../house/margin/model/exposure';
import { Fallback } from '../../../house/margin/model/fallback';
import { MarginModel } from '../../../house/margin/model/margin-model';
import type { Simulation } from '../../../house/margin/model/simulation';
import { Quotes } from '../../../house/margin/quotes';
import { yenPerUnit } from '../../../house/market-data/prices';
import type { SwapCurrency } from '../conventions';
import { coveredLotsOf } from '../cross-margin/covered-lots';
import type { WithSwaps } from '../define';
import { currenciesOf, swapsOf } from '../portfolio';
import type { Lots } from '../state';
import type { SwapTerms } from '../terms';
import { CurrencyRisk } from './currency-risk';
import { futureBesideSwaps, type FutureBesideSwaps } from './futures';
import { swapModelFor } from './model';

export interface SwapHoldings {
  readonly holdings: readonly RiskPosition[];
  /** Yen, and not rounded. */
  readonly value: Big;
  /** That of the account's holding period, which is the only one that the holdings are good for. */
  readonly simulation: Simulation;
  readonly fallbacks: readonly Fallback[];
}

/** What a run has worked out for one holding period. */
interface Horizon {
  readonly simulation: Simulation;
  readonly currencies: Map<SwapCurrency, CurrencyRisk>;
  /** By instrument. */
  readonly futures: Map<string, FutureBesideSwaps | undefined>;
}

/** IRS-H table 2: swaps of every currency and cross-margined futures, in the same scenarios. */
export class SwapRisk {
  private readonly horizons = new Map<MarginModel, Horizon>();

  /** The market must stand still for as long as it is used. */
  constructor(
    private readonly state: WithSwaps,
    private readonly quotes = new Quotes(state),
  ) {}

  swapsIn(account: string, supposed: readonly SwapTerms[] = []): SwapHoldings {
    const held = swapsOf(this.state, account);
    const { simulation, currencies } = this.horizonOf(swapModelFor(this.state, account));
    const parts = currenciesOf(supposed.concat(held)).map((currency) => {
      const risk = entryOf(currencies, currency, () => new CurrencyRisk(this.state, simulation, currency));
      const { value, holdings } = risk.of(
        account,
        held,
        supposed.filter((swap) => swap.currency === currency),
      );
      return { holdings, fallbacks: risk.fallbacks, value: value.times(yenPerUnit(this.state, currency)) };
    });
    return {
      holdings: parts.flatMap(({ holdings }) => holdings),
      value: sumOf(parts.map(({ value }) => value)),
      simulation,
      fallbacks: parts.flatMap(({ fallbacks }) => fallbacks),
    };
  }

  holdingsOf(account: string, supposed: readonly SwapTerms[] = []): SwapHoldings {
    return this.withFutures(this.swapsIn(account, supposed), coveredLotsOf(this.state, account));
  }

  /** Yen, before any add-on: what the account's swaps would need with these futures beside them. */
  marginWith(swaps: SwapHoldings, positions: readonly Lots[]): Decimal {
    return swaps.simulation.riskOf(this.withFutures(swaps, positions).holdings).amount;
  }

  private withFutures(swaps: SwapHoldings, positions: readonly Lots[]): SwapHoldings {
    const { futures } = this.horizonOf(swaps.simulation.model);
    const [holdings, fallbacks] = [[...swaps.holdings], [...swaps.fallbacks]];
    for (const { instrument, lots } of positions) {
      const future = entryOf(futures, instrument, () =>
        futureBesideSwaps(this.state, instrument, this.quotes, swaps.simulation),
      );
      if (!future || lots === 0) continue;
      holdings.push({ position: instrument, exposure: future.exposure, units: lots });
      if (future.followsCurve) fallbacks.push({ factor: instrument, fallback: 'curve-history' });
    }
    return { ...swaps, holdings, fallbacks };
  }

  private horizonOf(model: MarginModel): Horizon {
    return entryOf(this.horizons, model, () => ({
      simulation: simulationOn(this.state, model),
      currencies: new Map(),
      futures: new Map(),
    }));
  }
}
