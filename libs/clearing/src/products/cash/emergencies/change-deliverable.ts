import {
  big,
  type Decimal,
  decimal,
  Field,
  is,
  isRejection,
  malformed,
  move,
  Optional,
  OWN_RULE,
  reject,
  type Rejection,
} from '@seisan/kernel';
import { underlyingId } from '../../../fields';
import { balanceOf } from '../../../house/books/balances';
import { TRANSIT } from '../../../house/books/chart';
import { planFor } from '../../../house/define';
import { allParticipants, declare } from '../../../house/emergencies/declaration';
import { findSecurity, type Security } from '../../../house/securities/terms';
import { defineCommand, defineEvent, type WithCash } from '../define';
import { routeOf } from '../issues';
import { MAX_NET_QUANTITY } from '../trades/novate-cash-trade';
import { DeliveriesDue, deliveriesIn, type Delivery, findDeliveries } from './deliveries';

class ChangeDeliverable extends DeliveriesDue {
  @Field(underlyingId, 'The issue that is delivered instead. It must settle in the same way.')
  substitute!: string;

  @Optional(is.positiveDecimal, 'How much of the substitute stands for one of the old issue. 1 unless given.')
  ratio?: Decimal;
}

/** Both quantities are positive for one who is to collect. */
export const DeliverableChanged = defineEvent<{
  account: string;
  instrument: string;
  quantity: Decimal;
  substitute: string;
  substituteQuantity: Decimal;
}>({
  type: 'DeliverableChanged',
  summary: 'An emergency replaced what is to be delivered with another issue.',
  subjects: ({ account, instrument, substitute }) => [
    `account:${account}`,
    `instrument:${instrument}`,
    `instrument:${substitute}`,
  ],
  evolve: ({ cash, day }, { instrument }) => void cash.newTermsOn.set(instrument, day.businessDate),
});

/** What has been instructed, has failed or has been deferred is on record under its issue, as well as in the books. */
function refuseUnlessOnlyBooked(
  { cash }: WithCash,
  instrument: string,
  deliveries: readonly Delivery[],
): Rejection | undefined {
  const isDeferred = [...cash.deferrals.values()].some(({ deferral }) => deferral.instrument === instrument);
  const isFailing = (cash.fails.get(instrument)?.size ?? 0) > 0;
  if (!isDeferred && !isFailing && !deliveries.some(({ instructed }) => instructed)) return undefined;
  const detail = `A delivery of ${instrument} is instructed, failing or deferred. Settle that in cash first.`;
  return reject('settlement-under-way', 'SEC-82', detail, { instrument });
}

function refuseUnlessDeliverable(
  { balances }: WithCash,
  { instrument, tradingUnit = 1 }: Security,
  { account, quantity, place }: Delivery,
  ratio: Decimal,
): Rejection | undefined {
  const instead = big(quantity).times(ratio);
  if (!instead.mod(tradingUnit).eq(0)) {
    const detail = `${account} would have ${decimal(instead.abs())} of ${instrument}, which is dealt in units of ${tradingUnit}.`;
    return reject('not-whole-units', OWN_RULE, detail, { instrument, account, tradingUnit });
  }
  const net = instead.plus(balanceOf(balances, ...place, instrument));
  if (net.abs().lte(MAX_NET_QUANTITY)) return undefined;
  const detail = `An account's net quantity in an issue for one day is at most ${MAX_NET_QUANTITY}.`;
  return reject('obligation-too-large', OWN_RULE, detail, { instrument, limit: MAX_NET_QUANTITY });
}

/** The day and the purchase money stay as they were. */
export const changeDeliverable = defineCommand({
  name: 'change-deliverable',
  summary: 'In an emergency, have another issue delivered in place of one that cannot be obtained (SEC-82)',
  body: ChangeDeliverable,
  decide(state, body, context) {
    const { instrument, through, ratio = '1' } = body;
    if (body.substitute === instrument)
      return malformed([{ field: 'substitute', message: 'must be another issue' }]);
    const security = findSecurity(state, instrument);
    if (isRejection(security)) return security;
    const substitute = findSecurity(state, body.substitute);
    if (isRejection(substitute)) return substitute;
    if (routeOf(substitute) !== routeOf(security)) {
      const detail = `${body.substitute} does not settle in the way that ${instrument} does.`;
      return reject('substitute-settles-otherwise', 'SEC-82', detail, {
        instrument,
        substitute: body.substitute,
      });
    }
    const deliveries = findDeliveries(state, body);
    if (isRejection(deliveries)) return deliveries;
    const text = `For each ${instrument} due by ${through}, ${ratio} of ${body.substitute} is delivered.`;
    return (
      refuseUnlessOnlyBooked(state, instrument, deliveries) ??
      deliveries.map((each) => refuseUnlessDeliverable(state, substitute, each, ratio)).find(Boolean) ??
      declare(context, 'new-terms', body, allParticipants(state), text)
    );
  },
  stages: [
    {
      name: 'change-deliverables',
      plan: (state, _context, body) =>
        planFor(
          deliveriesIn(state, body),
          ({ unit }) => unit,
          ({ account, quantity, place }) => {
            const { instrument, substitute, ratio = '1' } = body;
            const substituteQuantity = decimal(big(quantity).times(ratio));
            return [
              DeliverableChanged({ account, instrument, quantity, substitute, substituteQuantity }, [
                ...move(quantity, instrument, place, TRANSIT),
                ...move(substituteQuantity, substitute, TRANSIT, place),
              ]),
            ];
          },
        ),
    },
  ],
});
