import { Field, is, type IsoDate, isRejection, malformed, Optional, reject } from '@seisan/kernel';
import { instrumentId } from '../../../fields';
import { defineCommand } from '../../define';
import { refuseUnlessListed } from '../../market-data/instruments';
import { findParticipant } from '../../membership/members';
import { refuseUnlessBusinessDayFrom } from '../../membership/qualifications';
import { MarketsNotified } from '../../notices';
import { impose, Ruling } from './impose';

export const orderImprovement = defineCommand({
  name: 'order-improvement',
  summary: 'Order a participant to improve how it runs its business (SEC-29(1))',
  body: Ruling,
  decide: (state, ruling, context) =>
    impose(state, context, ruling, 'SEC-29(1)', { kind: 'improvement-order' }),
});

class OrderPositionReduction extends Ruling {
  @Field(
    is.dictionaryOf(instrumentId, is.count, 100),
    'By series, the most lots that may be left, long and short together, over all its accounts.',
  )
  limits!: Record<string, number>;

  @Field(is.date, 'The business day by whose close it must comply.')
  by!: IsoDate;

  @Optional(is.flag, 'The risk must go at once, so no measure under SEC-29-2 is tried first.')
  urgent?: boolean;
}

export const orderPositionReduction = defineCommand({
  name: 'order-position-reduction',
  summary: 'Order a participant to bring its futures and options within limits by a day (SEC-29-3)',
  body: OrderPositionReduction,
  decide(state, body, context) {
    const { participant, limits, by } = body;
    const instruments = Object.keys(limits);
    if (instruments.length === 0) return malformed([{ field: 'limits', message: 'must name a series' }]);
    const member = findParticipant(state, participant);
    if (isRejection(member)) return member;
    if (!body.urgent && !member.measures.some(({ rule }) => rule === 'SEC-29-2')) {
      const detail = 'Unless it is urgent, a measure under SEC-29-2 comes first.';
      return reject('lesser-measure-not-tried', 'SEC-29-3', detail, { participant });
    }
    const toMarkets = MarketsNotified({
      kind: 'position-order',
      rule: 'SEC-34(4)',
      text: `${participant} is ordered to reduce its positions by ${by}.`,
      figures: { participant, instruments, by },
    });
    return (
      instruments.map((instrument) => refuseUnlessListed(state, instrument)).find(isRejection) ??
      refuseUnlessBusinessDayFrom(state, by, state.day.businessDate, 'SEC-29-3') ??
      impose(state, context, body, 'SEC-29-3', { kind: 'position-order', limits, by }, [toMarkets])
    );
  },
});
