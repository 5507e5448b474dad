import { type Decimal, decimal, sumOf } from '@seisan/kernel';
import { marginServices } from '../lines';
import type { MarginService } from '../margin/margin-service';
import type { Participant } from '../membership/state';
import { type Fund, FUND_QUALIFICATIONS, isQualificationFund, WATERFALL_OF, WATERFALLS } from '../services';
import type { HouseState } from '../state';

/** A qualification's fund may stand behind only a part of what is margined together. */
export function isBehind(fund: Fund, margined: MarginService): boolean {
  return isQualificationFund(fund) ? margined.services.includes(fund) : margined.fund === fund;
}

/** Yen, as last assessed and without add-ons: an account's margin in the services that a fund stands behind. */
export function marginUnder({ margin }: HouseState, fund: Fund, account: string): Decimal {
  const byService = margin.byService.get(account);
  if (!byService) return '0';
  const services = marginServices().filter((service) => isBehind(fund, service));
  return decimal(sumOf(services.map(({ name }) => byService.get(name) ?? 0)));
}

/** A defaulter's requirement stays as it was, and its positions are the default's to deal with. */
export function contributorsTo(state: HouseState, fund: Fund): Participant[] {
  return [...state.membership.participants.values()].filter(
    ({ status, qualifications, accounts }) =>
      status === 'active' &&
      (FUND_QUALIFICATIONS[fund].some((each) => qualifications.has(each)) ||
        (!isQualificationFund(fund) &&
          accounts.some((account) => marginUnder(state, fund, account) !== '0'))),
  );
}

/** A fund opens at the first close that finds margin in its services or a stress scenario, and then stays open. */
export function isOpen(state: HouseState, fund: Fund): boolean {
  return (
    state.margin.stressScenarios.length > 0 ||
    (isQualificationFund(fund) && isOpen(state, WATERFALLS[WATERFALL_OF[fund]].fund)) ||
    [...state.funds.contributions.values()].some((changes) => changes.at(-1)?.funds[fund] !== undefined) ||
    [...state.margin.byService.keys()].some((account) => marginUnder(state, fund, account) !== '0')
  );
}
