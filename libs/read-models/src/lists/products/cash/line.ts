import { CashTradeNovated, DvpAmountFixed, SurplusReturned, YEN } from '@seisan/clearing';
import { addTo } from '../../../view';
import { type LineViews, novationsIn } from '../../house/product-line';
import { settlementInstructions } from '../../house/settlement';
import { MOVED_IN_BULK } from './in-bulk';

const AGAINST_PAYMENT = ['dvp', 'gross', 'buy-in'];

export const cashViews: LineViews = {
  name: 'cash',
  tradesInLots: false,
  additions: [
    addTo(settlementInstructions, (on) => [
      on(DvpAmountFixed, (rows, { instruction, surplus }) => {
        if (surplus !== '0') rows.patch(instruction, { surplus, surplusStatus: 'held' });
      }),
      on(SurplusReturned, (rows, { instruction, withheld }) =>
        rows.patch(instruction, { surplusStatus: withheld ? 'withheld' : 'returned' }),
      ),
    ]),
    ...MOVED_IN_BULK,
  ],
  positionValues: () => [],
  serviceOf: () => 'cash',
  novations: novationsIn(
    CashTradeNovated,
    () =>
      ({ market, buyer, seller, amount, method, settlementDate }) => [
        {
          service: 'cash',
          venue: market,
          currency: YEN,
          volume: 1,
          notional: amount,
          accounts: [buyer, seller],
          isAgainstPayment: AGAINST_PAYMENT.includes(method),
          settlementDate,
        },
      ],
  ),
  contracts: () => ({}),
};
