import { negate } from '@seisan/kernel';
import { YEN } from '../../../house/books/chart';
import { stressedPrice } from '../../../house/defaults/drills/stress-losses';
import type { FurtherLoss } from '../../../house/defaults/state';
import { StressScenario } from '../../../house/margin/model/stress';
import type { PaymentAhead } from '../../../house/product-line';
import type { WithJgbOtc } from '../define';
import { legsByAccount, nettingAccounts } from '../legs';
import { JGB_OTC } from '../state';
import { latestPrices, type PriceOf, valueOfLegs, variationPaidBy } from '../valuation';

/** What each netting account's obligations would be worth, less the variation margin that it has had for them. */
export function jgbStressLosses(state: WithJgbOtc, scenario: StressScenario): FurtherLoss[] {
  const latest = latestPrices(state);
  const priceOf: PriceOf = (issue) => stressedPrice(scenario, issue, latest(issue));
  const legs = legsByAccount(state);
  return Array.from(nettingAccounts(state), (account) => ({
    account,
    service: JGB_OTC,
    loss: valueOfLegs(state, legs.get(account) ?? [], priceOf)
      .plus(variationPaidBy(state, account))
      .neg(),
  }));
}

/** Each netting account pays by itself. */
export function* jgbPaymentsAhead(state: WithJgbOtc): Generator<PaymentAhead> {
  for (const [account, legs] of legsByAccount(state)) {
    for (const { asset, date, amount } of legs)
      if (asset === YEN) yield { account, settlement: `${JGB_OTC} ${account}`, date, amount: negate(amount) };
  }
}
