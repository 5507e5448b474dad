import { DvpAmountFixed, SurplusReturned } from '@seisan/clearing';
import { addTo } from '../../../view';
import type { LineViews } from '../../house/product-line';
import { settlementInstructions } from '../../house/settlement';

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
  ],
  positionValues: () => [],
  contracts: () => ({}),
};
