import { Field, is, isRejection, known, Optional, reject, type Subject } from '@seisan/kernel';
import { accountId, recordId, underlyingId } from '../../fields';
import { businessDaysAfter } from '../../house/day/business-days';
import { planFor } from '../../house/define';
import { findAccount, participantOf } from '../../house/membership/members';
import { notify } from '../../house/notices';
import { findSecurity, securityQuantity } from '../../house/securities/terms';
import { defineCommand, defineEvent, type Stage } from './define';
import { dueBeforeRecordDates, isNoFailDay } from './issue-calendar';
import { findRoute } from './issues';
import type { Deferral } from './state';

/**
 * A deferral is between a non-clearing participant and its agent, so it has no postings: the agent's own delivery
 * to the clearing house stays due. The ledger keeps its dates.
 */

/** EXC-5(2): the 4th day, counting the day of the deferral. */
const DAYS_TO_DELIVER = 3;

const subjects = ({ id, account }: Deferral): Subject[] => [`deferral:${id}`, `account:${account}`];

export const DeliveryDeferred = defineEvent<Deferral>({
  type: 'DeliveryDeferred',
  summary: 'A non-clearing participant deferred a delivery to its agent.',
  subjects,
  evolve({ cash }, deferral) {
    cash.deferrals.set(deferral.id, { deferral, overdue: false });
  },
});

export const DeferralOverdue = defineEvent<Deferral>({
  type: 'DeferralOverdue',
  summary: 'A deferred delivery was not made by its last day.',
  subjects,
  evolve({ cash }, deferral) {
    cash.deferrals.set(deferral.id, { deferral, overdue: true });
  },
});

/** A deferral as it now stands: due on another day, or in new shares. */
export const DeferralRevised = defineEvent<Deferral>({
  type: 'DeferralRevised',
  summary: 'A deferred delivery is due on another day, or in new shares.',
  subjects,
  evolve({ cash }, deferral) {
    cash.deferrals.set(deferral.id, { ...known(cash.deferrals.get(deferral.id), 'a deferral'), deferral });
  },
});

export const DeferralDelivered = defineEvent<Deferral>({
  type: 'DeferralDelivered',
  summary: 'A deferred delivery was made.',
  subjects,
  evolve({ cash }, { id }) {
    cash.deferrals.delete(id);
  },
});

class DeferDelivery {
  @Field(accountId, "A non-clearing participant's account.")
  account!: string;

  @Field(underlyingId)
  instrument!: string;

  @Field(securityQuantity)
  quantity!: number;

  @Optional(is.flag, 'For a same-day or when-issued trade in an issue that otherwise settles by DVP.')
  outsideDvp?: boolean;

  @Optional(
    is.flag,
    'The agent consents to wait until the 4th day even if a record date or the like comes first.',
  )
  waiveRecordDate?: boolean;
}

export const deferDelivery = defineCommand({
  name: 'defer-delivery',
  summary: 'Record, as its agent, that a non-clearing participant has put off a delivery (EXC-5)',
  body: DeferDelivery,
  roles: ['participant'],
  actsFor: ({ account }, { membership }) => membership.accounts.get(account)?.participant,
  decide(state, { account, instrument, quantity, outsideDvp, waiveRecordDate }, { position }) {
    const found = findAccount(state, account);
    if (isRejection(found)) return found;
    if (!found.heldFor) {
      return reject(
        'not-a-non-clearing-account',
        'EXC-5',
        `${account} is not a non-clearing participant's.`,
        { account },
      );
    }
    const security = findSecurity(state, instrument);
    if (isRejection(security)) return security;
    const route = findRoute(security);
    if (isRejection(route)) return route;

    const deferredOn = state.day.businessDate;
    const deferral = { id: `DEF-${position}`, account, instrument, quantity, deferredOn };
    if (route === 'dvp' && !outsideDvp) {
      if (!isNoFailDay(state, instrument, deferredOn)) return [DeliveryDeferred(deferral)];
      const detail = `No delivery of ${instrument} may be put off on ${deferredOn}.`;
      return reject('no-fail-day', 'EXC-5', detail, { instrument, date: deferredOn });
    }
    const fourthDay = businessDaysAfter(state, deferredOn, DAYS_TO_DELIVER);
    const dueDate = waiveRecordDate
      ? fourthDay
      : dueBeforeRecordDates(state, security, fourthDay, 'deferral');
    return [DeliveryDeferred({ ...deferral, dueDate })];
  },
});

class CompleteDeferral {
  @Field(recordId, 'An id from /v1/deferrals.')
  deferral!: string;
}

export const completeDeferral = defineCommand({
  name: 'complete-deferral',
  summary: 'Record, as its agent, that a non-clearing participant has made a delivery that it put off',
  body: CompleteDeferral,
  roles: ['participant'],
  actsFor({ deferral }, state) {
    const account = state.cash.deferrals.get(deferral)?.deferral.account;
    return account && participantOf(state, account).id;
  },
  decide({ cash }, { deferral: id }) {
    const open = cash.deferrals.get(id);
    if (!open)
      return reject('no-open-deferral', 'EXC-5', `There is no open deferral ${id}.`, { deferral: id });
    return [DeferralDelivered(open.deferral)];
  },
});

export const flagOverdueDeferrals: Stage = {
  name: 'flag-overdue-deferrals',
  plan: (state) =>
    planFor(
      [...state.cash.deferrals.values()].filter(
        ({ overdue, deferral: { dueDate } }) =>
          !overdue && dueDate !== undefined && dueDate < state.day.businessDate,
      ),
      ({ deferral }) => deferral.id,
      ({ deferral }) => {
        const { id, account, instrument, quantity, dueDate } = deferral;
        const text = `${account} has not delivered the ${quantity} of ${instrument} that it put off.`;
        const notice = { kind: 'deferral-overdue', rule: 'EXC-5', text, figures: { deferral: id, dueDate } };
        return [DeferralOverdue(deferral), ...notify([participantOf(state, account).id], notice)];
      },
    ),
};
