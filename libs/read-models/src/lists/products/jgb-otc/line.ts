import { JgbOtcMarked, JgbOtcTradeNovated, YEN } from '@seisan/clearing';
import { addTo } from '../../../view';
import { accountDays, addToDay } from '../../house/account-days';
import { type LineViews, novationsIn } from '../../house/product-line';
import { jgbValues } from './position-values';

export const jgbOtcViews: LineViews = {
  name: 'jgb-otc',
  tradesInLots: false,
  additions: [
    addTo(accountDays, (on) => [
      on(JgbOtcMarked, (rows, { date, account, variation, gain }) => {
        addToDay(rows, { date, account, currency: YEN }, 'variation', variation);
        addToDay(rows, { date, account, currency: YEN }, 'settlement', gain);
      }),
    ]),
  ],
  positionValues: (close, account) => jgbValues(close, account).map((value) => [value.product, value]),
  serviceOf: () => 'jgb-otc',
  novations: novationsIn(JgbOtcTradeNovated, () => ({ buyer, seller, amount }) => [
    {
      service: 'jgb-otc',
      venue: 'OTC',
      currency: YEN,
      volume: 1,
      notional: amount,
      accounts: [buyer, seller],
      isAgainstPayment: true,
    },
  ]),
  contracts: () => ({}),
};
