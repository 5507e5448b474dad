import { known } from '@seisan/kernel';
import { meter } from '../../house/fees/meter';
import type { Meter } from '../../house/fees/state';
import type { WithCash } from './define';
import { CashTradeNovated } from './trades/cash-trade';

export const CASH_METERS: readonly Meter<WithCash>[] = [
  meter(
    CashTradeNovated,
    ({ securities }: WithCash, { tradeDate: date, instrument, buyer, seller, amount: value }) => {
      const product = known(securities.get(instrument), instrument).class;
      return [buyer, seller].map((account) => ({
        account,
        date,
        activity: 'trade',
        service: 'cash',
        product,
        trades: 1,
        lots: 0,
        value,
      }));
    },
  ),
];
