import { Field, isRejection, known, malformed } from '@seisan/kernel';
import { underlyingId } from '../../fields';
import { defineCommand, defineEvent } from '../define';
import { findSecurity, Particulars } from './terms';

class UpdateSecurity extends Particulars {
  @Field(underlyingId)
  instrument!: string;
}

export const SecurityUpdated = defineEvent<UpdateSecurity>({
  type: 'SecurityUpdated',
  summary: "An issue's particulars changed.",
  audience: 'public',
  subjects: ({ instrument }) => [`instrument:${instrument}`],
  evolve({ securities }, changes) {
    const { instrument } = changes;
    securities.set(instrument, { ...known(securities.get(instrument), instrument), ...changes });
  },
});

export const TradingUnitChanged = defineEvent<{ instrument: string; tradingUnit: number }>({
  type: 'TradingUnitChanged',
  summary: "A share's trading unit changed.",
  audience: 'public',
  subjects: ({ instrument }) => [`instrument:${instrument}`],
  evolve({ securities }, { instrument, tradingUnit }) {
    securities.set(instrument, { ...known(securities.get(instrument), instrument), tradingUnit });
  },
});

export const updateSecurity = defineCommand({
  name: 'update-security',
  summary:
    "Change an issue's ISIN, issuer, ratings, listed quantity or exchanges. Fields that you leave out do not change",
  body: UpdateSecurity,
  roles: ['market'],
  decide(state, changes) {
    const security = findSecurity(state, changes.instrument);
    if (isRejection(security)) return security;
    if (Object.keys(changes).length > 1) return [SecurityUpdated(changes)];
    return malformed([{ field: 'instrument', message: 'must come with at least one field to change' }]);
  },
});
