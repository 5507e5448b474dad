import type { Decimal } from '@seisan/kernel';
import { businessDaysAfter } from '../../../house/day/business-days';
import { accountsOf } from '../../../house/defaults/own-resources';
import type { CaseFacts } from '../../../house/defaults/state';
import { MarginRun } from '../../../house/margin/margin-run';
import type { SupposedTrade } from '../../../house/margin/margin-service';
import { houseAccountOf } from '../../../house/membership/members';
import { COMMODITY_QUALIFICATIONS, type Service } from '../../../house/services';
import type { WithListed } from '../define';
import { netLotsOf } from '../margin/listed-lots';
import { commodityMargin } from '../margin/listed-services';

/** What would take an account's commodity positions back to those of the last close. */
function undoingToday(state: WithListed, account: string): SupposedTrade[] {
  const { date, lots } = state.closeOuts.lastClose;
  const isLast = date >= businessDaysAfter(state, state.day.businessDate, -1);
  const trades = new Map(isLast ? lots.get(account) : undefined);
  for (const [instrument, net] of netLotsOf(state, account))
    trades.set(instrument, (trades.get(instrument) ?? 0) - net);
  return [...trades].flatMap(([instrument, units]) => (units === 0 ? [] : { instrument, units }));
}

/** COM-23(1), (2): what each commodity qualification would have required alone, on the positions of the day before. */
export function commodityMarginsOf(
  state: WithListed,
  { defaulter, houseMargin }: CaseFacts,
): Partial<CaseFacts> {
  const prices = Array.from(state.closeOuts.lastClose.prices, ([instrument, price]) => ({
    instrument,
    price,
  }));
  const run = new MarginRun(state, 'what-if', {
    prices: prices.filter(({ instrument }) => state.listed.series.has(instrument)),
  });
  const assessors = COMMODITY_QUALIFICATIONS.map(
    (service) => [service, commodityMargin.assessor(state, run, service)] as const,
  );
  const marginOf = (account: string): (readonly [Service, Decimal])[] => {
    const trades = undoingToday(state, account);
    return assessors
      .map(([service, assessor]) => {
        const its = trades.filter(({ instrument }) => assessor.clears?.(instrument));
        return [service, assessor.marginOf(account, its)?.requirement ?? '0'] as const;
      })
      .filter(([, margin]) => margin !== '0');
  };
  const others = (Object.entries(houseMargin) as [Service, Decimal][]).filter(
    ([service]) => !COMMODITY_QUALIFICATIONS.includes(service),
  );
  const customers = accountsOf(state, defaulter, 'customer')
    .map((account) => [account, marginOf(account)] as const)
    .filter(([, margins]) => margins.length > 1);
  return {
    houseMargin: Object.fromEntries([...others, ...marginOf(houseAccountOf(defaulter))]),
    customerMargin: Object.fromEntries(
      customers.map(([account, margins]) => [account, Object.fromEntries(margins)]),
    ),
  };
}
