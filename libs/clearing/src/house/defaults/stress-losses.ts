import { big, roundHalfUp, sumOf } from '@seisan/kernel';
import type Big from 'big.js';
import { FUND_QUALIFICATIONS } from '../funds/state';
import { PRODUCTS } from '../../products/listed/products';
import { seriesOf, valueOf } from '../../products/listed/series';
import { isOption } from '../../products/listed/terms';
import { netLotsOf } from '../../products/listed/margin/listed-lots';
import { listedAssessorFor } from '../../products/listed/margin/listed-services';
import { MarginRun } from '../margin/margin-run';
import type { Assessor } from '../margin/margin-service';
import type { StressScenario } from '../margin/model/stress';
import type { ClearingState } from '../../state';
import { SERVICES } from './case';
import type { FurtherLoss } from './forecast';
import type { Service } from './state';

/** What marking an account's futures at the latest prices would cost it, which is where a scenario starts from. */
function unmarkedLoss(state: ClearingState, { quotes }: MarginRun, account: string, service: Service): Big {
  const net = netLotsOf(state, account);
  const carried = state.listed.carriedValues.get(account);
  const losses = [...new Set([...net.keys(), ...(carried?.keys() ?? [])])].flatMap((instrument) => {
    const series = seriesOf(state, instrument);
    const lots = net.get(instrument) ?? 0;
    const price = lots === 0 ? '0' : quotes.quoteOf(instrument)?.price;
    if (isOption(series) || PRODUCTS[series.kind].qualification !== service || price === undefined) return [];
    return valueOf(series, price, -lots).plus(carried?.get(instrument) ?? 0);
  });
  return sumOf(losses);
}

/** Whole yen: what closing out each account in each service would cost under a scenario, by the margin models. */
export function stressLosses(ledger: ClearingState, scenario: StressScenario): FurtherLoss[] {
  const state = { ...ledger, margin: { ...ledger.margin, stressScenarios: [scenario] } };
  const run = new MarginRun(state, 'what-if');
  return [...run.assessors].flatMap(([margined, assessor]) => {
    const { name } = margined;
    const assessors: [Service, Assessor][] =
      name === 'listed' || name === 'commodity'
        ? FUND_QUALIFICATIONS[name].map((service) => [service, listedAssessorFor(state, run, service)])
        : SERVICES.filter((service) => service === name).map((service) => [service, assessor]);
    return [...new Set(margined.accountsIn(state))].flatMap((account) =>
      assessors.map(([service, its]) => {
        const [stressed = 0] = its.stressLossesOf(account);
        return {
          account,
          service,
          loss: roundHalfUp(big(stressed).plus(unmarkedLoss(state, run, account, service))),
        };
      }),
    );
  });
}
