import { type Decimal, entryOf, sumOf } from '@seisan/kernel';
import type Big from 'big.js';
import { simulationOn } from '../../../house/margin/margin-service';
import type { RiskPosition } from '../../../house/margin/model/exposure';
import type { Simulation } from '../../../house/margin/model/simulation';
import { Quotes } from '../../../house/margin/quotes';
import { yenPerUnit } from '../../../house/market-data/prices';
import { lotOf } from '../../listed/margin/listed-lots';
import type { SwapCurrency } from '../conventions';
import { coveredLotsOf } from '../cross-margin/covered-lots';
import type { WithSwaps } from '../define';
import { currenciesOf, swapsOf } from '../portfolio';
import type { Lots } from '../state';
import type { SwapTerms } from '../terms';
import { CurrencyRisk } from './currency-risk';
import { swapMarginModel } from './model';

export interface SwapHoldings {
  readonly holdings: readonly RiskPosition[];
  /** Yen, and not rounded. */
  readonly value: Big;
}

/** IRS-H table 2: swaps of every currency and cross-margined futures, in the same scenarios. */
export class SwapRisk {
  readonly simulation: Simulation;
  private readonly currencies = new Map<SwapCurrency, CurrencyRisk>();

  /** The market must stand still for as long as it is used. */
  constructor(
    private readonly state: WithSwaps,
    private readonly quotes = new Quotes(state),
  ) {
    this.simulation = simulationOn(state, swapMarginModel.in(state));
  }

  swapsIn(account: string, supposed: readonly SwapTerms[] = []): SwapHoldings {
    const held = swapsOf(this.state, account);
    const parts = currenciesOf(supposed.concat(held)).map((currency) => {
      const risk = entryOf(
        this.currencies,
        currency,
        () => new CurrencyRisk(this.state, this.simulation, currency),
      );
      const { value, holdings } = risk.of(
        account,
        held,
        supposed.filter((swap) => swap.currency === currency),
      );
      return { holdings, value: value.times(yenPerUnit(this.state, currency)) };
    });
    return {
      holdings: parts.flatMap(({ holdings }) => holdings),
      value: sumOf(parts.map(({ value }) => value)),
    };
  }

  futures(positions: readonly Lots[]): RiskPosition[] {
    return positions.flatMap(({ instrument, lots }) => {
      const series = this.state.listed.series.get(instrument);
      const lot =
        series && lots !== 0 ? lotOf(series, this.quotes.quoteOf(instrument), this.quotes) : undefined;
      return lot ? { position: instrument, exposure: lot.exposure, units: lots } : [];
    });
  }

  holdingsOf(account: string, supposed: readonly SwapTerms[] = []): SwapHoldings {
    const { holdings, value } = this.swapsIn(account, supposed);
    return { holdings: [...holdings, ...this.futures(coveredLotsOf(this.state, account))], value };
  }

  /** Yen, before any add-on: what the account's swaps would need with these futures beside them. */
  marginWith(swaps: SwapHoldings, positions: readonly Lots[]): Decimal {
    return this.simulation.riskOf([...swaps.holdings, ...this.futures(positions)]).amount;
  }
}
