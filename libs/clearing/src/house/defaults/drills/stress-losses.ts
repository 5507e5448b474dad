import { big, larger, type Numeric, roundHalfUp } from '@seisan/kernel';
import { productLines } from '../../lines';
import { MarginRun } from '../../margin/margin-run';
import type { MarginService } from '../../margin/margin-service';
import { StressScenario } from '../../margin/model/stress';
import type { HouseState } from '../../state';
import type { FurtherLoss } from '../state';

/** Whole yen: what closing out each account in each service would cost under a scenario. */
export function stressLosses(ledger: HouseState, scenario: StressScenario): FurtherLoss[] {
  const state = { ...ledger, margin: { ...ledger.margin, stressScenarios: [scenario] } };
  return productLines()
    .flatMap(({ closeOut }) => closeOut.stressLosses(state, scenario))
    .map((each) => ({ ...each, loss: roundHalfUp(each.loss) }));
}

/** For a line whose margin model revalues its business as a close-out would. The state holds the one scenario. */
export function lossesByModel<State extends HouseState>(
  state: State,
  margined: MarginService<State>,
): FurtherLoss[] {
  const run = new MarginRun(state, 'what-if');
  const { services } = margined;
  const accounts = [...new Set(margined.accountsIn(state))];
  return services.flatMap((service) => {
    const assessor = margined.assessor(state, run, services.length > 1 ? service : undefined);
    return accounts.map((account) => {
      const [stressed = 0] = assessor.stressLossesOf(account);
      return { account, service, loss: big(stressed).plus(assessor.unmarkedLossOf?.(account) ?? 0) };
    });
  });
}

/** Where a scenario takes a security's price, which does not go below nothing. */
export function stressedPrice({ moves }: StressScenario, instrument: string, price: Numeric): Big {
  const { change, percent = 0 } = moves.find(({ factor }) => factor === instrument) ?? {};
  return larger(big(price).plus(change ?? big(price).times(percent).times('0.01')), 0);
}
