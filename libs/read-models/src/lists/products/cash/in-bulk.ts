import { DvpDeliveriesMade, DvpReleasesMade } from '@seisan/clearing';
import { type Addition, addTo, type On, type Projection } from '../../../view';
import type { Rows } from '../../../tables/rows';
import { alerts } from '../../house/alerts';
import { settlementInstructions } from '../../house/settlement';

/** Hears of each instruction under which securities moved in bulk, and of how much it has left. */
function onEachMoved<Item extends object>(
  on: On<Item>,
  apply: (rows: Rows<Item>, id: string, left: number, reference?: string) => void,
): Projection<Item>[] {
  return [
    on(DvpDeliveriesMade, (rows, { deliveries }) => {
      for (const [id, , , left, , reference] of deliveries) apply(rows, id, left, reference);
    }),
    on(DvpReleasesMade, (rows, { releases }) => {
      for (const [id, , , left] of releases) apply(rows, id, left);
    }),
  ];
}

export const MOVED_IN_BULK: readonly Addition[] = [
  addTo(settlementInstructions, (on) =>
    onEachMoved(on, (rows, id, left, reference) =>
      rows.patch(id, (item) => ({
        settledQuantity: (item.quantity ?? 0) - left,
        status: left === 0 ? 'settled' : item.status,
        reference: reference ?? item.reference,
      })),
    ),
  ),
  addTo(alerts, (on) =>
    onEachMoved(on, (rows, id, left) => {
      if (left === 0 && rows.get(id)) rows.patch(id, { status: 'cleared' });
    }),
  ),
];
