import {
  notionalOn,
  SwapAccountReported,
  SwapMarginAssessed,
  SwapsMarked,
  SwapsNovated,
} from '@seisan/clearing';
import { add, big, compareText, decimal, negate, sumOf } from '@seisan/kernel';
import { addTo } from '../../../view';
import { accountDays, addToDay } from '../../house/account-days';
import { marginBalances } from '../../house/margin';
import { Close } from '../../house/moment';
import { PositionValue } from '../../house/position-value';
import { type LineViews, novationsIn } from '../../house/product-line';
import { swapReports } from './margin';
import { swaps } from './swaps';

function swapValues(close: Close, account: string): PositionValue[] {
  const { date } = close;
  const held =
    close.get(swapReports, `${date} ${account}`)?.currencies.filter((each) => each.swaps > 0) ?? [];
  return held.map(({ currency, notional, variationHeld }) => {
    const open = close.all(swaps, { account, currency, status: 'open' });
    const paying = open.filter(({ paysFixed }) => paysFixed);
    return {
      date,
      account,
      product: `swaps:${currency}`,
      currency,
      long: paying.length,
      short: open.length - paying.length,
      grossNotional: notional,
      netNotional: decimal(
        sumOf(paying.map((swap) => notionalOn(swap, close.date)))
          .times(2)
          .minus(notional),
      ),
      marketValue: decimal(big(variationHeld).abs()),
    };
  });
}

export const swapViews: LineViews = {
  name: 'swaps',
  tradesInLots: false,
  additions: [
    addTo(accountDays, (on) => [
      on(SwapsMarked, (rows, { date, account, currency, variation }) =>
        addToDay(rows, { date, account, currency }, 'variation', variation),
      ),
      on(SwapAccountReported, (rows, { date, account, currencies }) => {
        for (const { currency, settlement } of currencies)
          addToDay(rows, { date, account, currency }, 'settlement', settlement);
      }),
    ]),
    addTo(marginBalances, (on) => [
      on(SwapMarginAssessed, (rows, { account, accountRequirement: requirement }) => {
        if (requirement === undefined) return;
        rows.patch(account, ({ collateral }) => ({
          requirement,
          excess: add(collateral, negate(requirement)),
        }));
      }),
    ]),
  ],
  positionValues: (close, account) =>
    swapValues(close, account)
      .map((value) => [value.product, value] as const)
      .sort(([a], [b]) => compareText(a, b)),
  serviceOf: () => 'swaps',
  // Each side has an event of its own, and counts for half.
  novations: novationsIn(
    SwapsNovated,
    () =>
      ({ account, swaps: opened }) =>
        opened.map(({ currency, notional }) => ({
          service: 'swaps',
          venue: 'OTC',
          currency,
          volume: 0.5,
          notional: big(notional).div(2),
          accounts: [account],
        })),
  ),
  contracts(close, account, currency) {
    const held = close
      .get(swapReports, `${close.date} ${account}`)
      ?.currencies.find((each) => each.currency === currency);
    return held ? { swaps: held.swaps, swapNotional: held.notional } : {};
  },
};
