import {
  addDays,
  type Decimal,
  decimal,
  Field,
  is,
  type IsoDate,
  isRejection,
  malformed,
  OWN_RULE,
  reject,
} from '@seisan/kernel';
import { underlyingId } from '../../fields';
import { defineCommand, defineEvent } from '../define';
import type { Dividend } from '../market-data/state';
import { refuseIfBefore } from '../membership/qualifications';
import type { HouseState } from '../state';
import { findSecurity, isBond } from './terms';

const MAX_DIVIDENDS_AHEAD = 12;

class AnnounceDividend implements Dividend {
  @Field(underlyingId, 'A registered share or fund.')
  instrument!: string;

  @Field(is.date, 'It goes to those who hold the issue at the end of this day.')
  recordDate!: IsoDate;

  @Field(is.date)
  paymentDate!: IsoDate;

  @Field(is.decimalBetween('0', '1000000000'), 'Yen for one share or unit, as held on the record date.')
  amount!: Decimal;
}

function othersAhead({ marketData, day }: HouseState, { instrument, recordDate }: Dividend): Dividend[] {
  return (marketData.dividends.get(instrument) ?? []).filter(
    (each) => each.recordDate !== recordDate && each.recordDate >= day.businessDate,
  );
}

export const DividendAnnounced = defineEvent<Dividend>({
  type: 'DividendAnnounced',
  summary: 'A dividend on a share was announced.',
  audience: 'public',
  subjects: ({ instrument }) => [`instrument:${instrument}`],
  evolve(state, dividend) {
    state.marketData.dividends.set(dividend.instrument, [...othersAhead(state, dividend), dividend]);
  },
});

export const announceDividend = defineCommand({
  name: 'announce-dividend',
  summary:
    'Announce a dividend, so that it reaches late buyers and depositors. It replaces one with the same record date',
  body: AnnounceDividend,
  roles: ['market'],
  decide(state, dividend) {
    const { instrument, recordDate, paymentDate } = dividend;
    if (paymentDate <= recordDate)
      return malformed([{ field: 'paymentDate', message: 'must be after recordDate' }]);
    const security = findSecurity(state, instrument);
    if (isRejection(security)) return security;
    if (isBond(security)) {
      const detail = `${instrument} is a bond, whose coupons follow from its terms.`;
      return reject('not-a-share', OWN_RULE, detail, { instrument });
    }
    if (othersAhead(state, dividend).length >= MAX_DIVIDENDS_AHEAD) {
      const detail = `An issue has at most ${MAX_DIVIDENDS_AHEAD} dividends ahead.`;
      return reject('too-many-dividends', OWN_RULE, detail, { limit: MAX_DIVIDENDS_AHEAD });
    }
    return (
      refuseIfBefore(recordDate, addDays(state.day.businessDate, 1), OWN_RULE) ?? [
        DividendAnnounced({ ...dividend, amount: decimal(dividend.amount) }),
      ]
    );
  },
});
