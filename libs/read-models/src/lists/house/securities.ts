import {
  Security,
  SecurityAmended,
  SecurityRegistered,
  SecurityUpdated,
  TradingUnitChanged,
} from '@seisan/clearing';
import { defineView } from '../../view';

export const securities = defineView({
  name: 'securities',
  summary: 'Issues of shares, units and bonds',
  item: Security,
  audience: 'public',
  keyOf: ({ instrument }) => instrument,
  filterBy: ['instrument', 'class', 'issuer'],
  project: (on) => [
    on(SecurityAmended, (rows, { security }) =>
      rows.put({ ...rows.get(security.instrument), coupon: undefined, maturity: undefined, ...security }),
    ),
    on(SecurityRegistered, (rows, security) => rows.put(security)),
    on(TradingUnitChanged, (rows, change) => rows.patch(change.instrument, change)),
    on(SecurityUpdated, (rows, changes) => rows.patch(changes.instrument, changes)),
  ],
});
