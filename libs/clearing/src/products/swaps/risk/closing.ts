import { big, type Decimal, decimal, type IsoDate, sumOf } from '@seisan/kernel';
import { balanceOf } from '../../../house/books/balances';
import { nextBusinessDay } from '../../../house/day/business-days';
import { SWAP_BOOKS } from '../books';
import { SWAP_CURRENCIES, type SwapCurrency } from '../conventions';
import { defineEvent, type Stage, type WithSwaps } from '../define';
import { variationHeld } from '../life/variation';
import { swapsOf } from '../portfolio';
import { notionalOn } from '../terms';
import { swapCollateralOf, SwapMarginAssessed } from './assessment';
import { closingRequirementOf } from './requirement';
import { swapAccounts } from './service';
import { SwapRisk } from './swap-risk';

interface CurrencyReport {
  readonly currency: SwapCurrency;
  readonly swaps: number;
  /** Gross. */
  readonly notional: Decimal;
  readonly variationHeld: Decimal;
  /** To receive, or if negative to pay. */
  readonly settlement: Decimal;
}

/** IRS-H-47-4: what is reported to foreign regulators of each account. */
interface SwapReport {
  readonly date: IsoDate;
  readonly account: string;
  /** The last business day of a quarter makes a quarterly report, which is also that day's. */
  readonly period: 'daily' | 'quarterly';
  readonly marginRequired: Decimal;
  readonly marginDeposited: Decimal;
  readonly currencies: readonly CurrencyReport[];
}

export const SwapAccountReported = defineEvent<SwapReport>({
  type: 'SwapAccountReported',
  summary: "An account's swaps, margin and payments at the close were recorded.",
  subjects: ({ account }) => [`account:${account}`],
});

const quarterOf = (date: IsoDate): number => Math.ceil(Number(date.slice(5, 7)) / 3);

function currencyReports(state: WithSwaps, account: string): CurrencyReport[] {
  return SWAP_CURRENCIES.map((currency) => {
    const swaps = swapsOf(state, account, currency);
    return {
      currency,
      swaps: swaps.length,
      notional: decimal(sumOf(swaps.map((swap) => notionalOn(swap, state.day.businessDate)))),
      variationHeld: variationHeld(state, account, currency),
      settlement: balanceOf(state.balances, SWAP_BOOKS.accrued, account, currency),
    };
  }).filter(({ swaps, settlement }) => swaps > 0 || !big(settlement).eq(0));
}

/** It comes before the payments are netted, while each account's own is still in the books. */
export const assessSwapsAtClose: Stage = {
  name: 'assess-swaps-at-close',
  plan(state) {
    const date = state.day.businessDate;
    const period = quarterOf(date) === quarterOf(nextBusinessDay(state)) ? 'daily' : 'quarterly';
    const risk = new SwapRisk(state);
    return {
      units: swapAccounts(state),
      run(account) {
        const requirement = closingRequirementOf(state, account, risk);
        const margin = {
          marginRequired: requirement.required,
          marginDeposited: swapCollateralOf(state, account),
        };
        return [
          SwapMarginAssessed({ date, account, occasion: 'close', ...requirement, bufferApplied: '0' }),
          SwapAccountReported({
            date,
            account,
            period,
            ...margin,
            currencies: currencyReports(state, account),
          }),
        ];
      },
    };
  },
};
