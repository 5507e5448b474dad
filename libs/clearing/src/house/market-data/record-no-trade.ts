import { Field, is, type IsoDate, reject } from '@seisan/kernel';
import { underlyingId } from '../../fields';
import { refuseUnlessOpenDay } from '../day/business-days';
import { defineCommand, defineEvent } from '../define';
import { closeOnOrBefore } from './prices';

class RecordNoTrade {
  @Field(underlyingId, 'A share on which options are listed.')
  underlying!: string;

  @Field(is.date, 'The open business day.')
  date!: IsoDate;
}

export const NoTradeRecorded = defineEvent<RecordNoTrade>({
  type: 'NoTradeRecorded',
  summary: 'A share had no trade or quote on a day.',
  audience: 'public',
  subjects: ({ underlying }) => [`underlying:${underlying}`],
  evolve({ marketData }, { underlying, date }) {
    marketData.untradedOn.set(underlying, date);
  },
});

export const recordNoTrade = defineCommand({
  name: 'record-no-trade',
  summary:
    'Record that a share had no trade or quote today, so that its options expire on its latest price (SEC-73-4(5))',
  body: RecordNoTrade,
  roles: ['market'],
  decide(state, { underlying, date }) {
    const wrongDay = refuseUnlessOpenDay(state, date);
    if (wrongDay) return wrongDay;
    const latest = closeOnOrBefore(state, underlying, date);
    if (!latest) {
      const detail = `${underlying} has never had a price.`;
      return reject('price-missing', 'SEC-73-4', detail, { missing: [underlying] });
    }
    if (latest.date < date) return [NoTradeRecorded({ underlying, date })];
    const detail = `${underlying} has a close of ${latest.price} for ${date}.`;
    return reject('already-priced', 'SEC-73-4', detail, { underlying, price: latest.price });
  },
});
