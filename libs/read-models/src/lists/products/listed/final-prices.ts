import { FinalPriceCorrected, FinalPriceRecorded } from '@seisan/clearing';
import { defineView } from '../../../view';
import { byUnderlyingAndDate } from '../../house/underlying-price';

export const finalPrices = defineView({
  name: 'final-prices',
  summary: 'The prices at which expiring series settled',
  ...byUnderlyingAndDate,
  project: (on) => [
    on(FinalPriceRecorded, (rows, price) => rows.put(price)),
    on(FinalPriceCorrected, (rows, { was, ...price }) => rows.put(price)),
  ],
});
