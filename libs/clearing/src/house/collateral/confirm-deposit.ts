import {
  big,
  type Context,
  type Decision,
  Field,
  is,
  isRejection,
  known,
  OWN_RULE,
  reject,
  Rejection,
} from '@seisan/kernel';
import { accountId, tradeId } from '../../fields';
import { todayIn, withinReach } from '../day/recent-days';
import { defineCommand, defineEvent, inOneUnit, type Stage } from '../define';
import { participantOf } from '../membership/members';
import { notify } from '../notices/notices';
import { Advice } from '../settlement/advice';
import type { HouseState } from '../state';
import { isCash } from './deposits';
import { afterDeposit, moveCollateral } from './move-collateral';
import type { DepositNotice } from './state';
import { noticesFor } from './take-deposit';

class ConfirmDeposit {
  @Field(accountId)
  account!: string;

  @Field(tradeId, "The depositor's, or the id from /v1/deposit-notices.")
  reference!: string;
}

class DeclineDeposit extends ConfirmDeposit {
  @Field(is.text(1000))
  reason!: string;
}

type Ending = Pick<DepositNotice, 'id' | 'account'>;

export const DepositConfirmed = defineEvent<Ending & { readonly confirmation?: string }>({
  type: 'DepositConfirmed',
  summary: 'A deposit that was only a notice has arrived.',
  subjects: ({ account }) => [`account:${account}`],
  evolve(state, { id }) {
    const { collateral } = state;
    collateral.confirmed = known(collateral.notices.get(id), id);
    todayIn(state, collateral.confirmedNotices, () => new Map<string, DepositNotice>()).set(
      id,
      collateral.confirmed,
    );
    collateral.notices.delete(id);
  },
});

export const DepositDeclined = defineEvent<Ending & { readonly reason: string }>({
  type: 'DepositDeclined',
  summary: 'A deposit that was only a notice will not be counted.',
  subjects: ({ account }) => [`account:${account}`],
  evolve({ collateral }, { id }) {
    collateral.notices.delete(id);
  },
});

function findNotice(state: HouseState, { account, reference }: ConfirmDeposit): DepositNotice | Rejection {
  const notices = noticesFor(state, account);
  const detail = `${account} has no deposit under ${reference} that waits to be confirmed.`;
  return (
    notices.find((notice) => notice.reference === reference) ??
    notices.find(({ id }) => id === reference) ??
    reject('no-deposit-notice', OWN_RULE, detail, { account, reference })
  );
}

/** What has arrived is taken, even if a substitution can no longer give back what it was to. */
function confirmNotice(
  state: HouseState,
  notice: DepositNotice,
  context: Context,
  confirmation?: string,
): Decision {
  const { id, account, incoming, outgoing } = notice;
  const confirmed = DepositConfirmed({ id, account, confirmation });
  const advice = { id, reference: confirmation };
  const whole = moveCollateral(state, notice, { incoming, outgoing, advice }, context);
  if (!isRejection(whole)) return [confirmed, ...whole];
  const half = moveCollateral(state, notice, { incoming, advice }, context);
  if (isRejection(half)) return half;
  const text = `The deposit ${notice.reference} was taken, but ${outgoing?.asset} was not given back. ${whole.message}`;
  const figures = { account, reference: notice.reference, code: whole.data.code };
  return [
    confirmed,
    ...half,
    ...notify([participantOf(state, account).id], {
      kind: 'substitution-incomplete',
      rule: OWN_RULE,
      text,
      figures,
    }),
  ];
}

type Arrival = Advice & { readonly quantity?: number; readonly reference?: string };

function isWhatArrived({ securities }: HouseState, { incoming }: DepositNotice, arrival: Arrival): boolean {
  const { asset, amount } = incoming;
  const agrees = <T>(given: T | undefined, test: (value: T) => boolean): boolean =>
    given === undefined || test(given);
  const { direction, currency, instrument, quantity } = arrival;
  if (isCash(asset)) {
    return (
      agrees(direction, (each) => each === 'pay') &&
      agrees(currency, (each) => each === asset) &&
      agrees(arrival.amount, (each) => big(each).eq(amount)) &&
      (instrument ?? quantity) === undefined
    );
  }
  return (
    agrees(direction, (each) => each === 'deliver') &&
    agrees(instrument, (each) => each === asset || each === securities.get(asset)?.isin) &&
    agrees(quantity, (each) => big(each).eq(amount)) &&
    agrees(arrival.amount, (each) => big(each).eq(0))
  );
}

/** A participant must not be credited with another's payment by taking that payment's id as its own reference. */
function isLedgersOwn({ settlement, collateral }: HouseState, id: string): boolean {
  return [...settlement.confirmed.values(), ...collateral.confirmedNotices.values()].some((day) =>
    day.has(id),
  );
}

/** For a bank's or a depository's message, which quotes a notice's id or its reference. Nothing if it quotes neither. */
export function confirmArrival(
  state: HouseState,
  quoted: string,
  arrival: Arrival,
  context: Context,
): Decision | undefined {
  const { notices } = state.collateral;
  const byId = notices.get(quoted);
  const named = byId
    ? [byId]
    : isLedgersOwn(state, quoted)
      ? []
      : [...notices.values()].filter(({ reference }) => reference === quoted);
  const [first] = named;
  if (!first) return undefined;
  // The message may be about a deposit that an operator has confirmed already.
  const confirmed = byId
    ? []
    : withinReach(state, state.collateral.confirmedNotices).flatMap(([, day]) => [...day.values()]);
  const [notice] = named.filter((each) => isWhatArrived(state, each, arrival));
  const another = [...named, ...confirmed].find(
    (each) => each !== notice && each.reference === quoted && isWhatArrived(state, each, arrival),
  );
  if (!notice) {
    const { asset, amount } = first.incoming;
    const detail = `The deposit ${quoted} was notified as ${amount} of ${asset} coming in free of payment, and this is not that.`;
    return reject('not-as-instructed', OWN_RULE, detail, { asset, amount });
  }
  if (!another) return confirmNotice(state, notice, context, arrival.reference);
  const detail = `Both ${notice.account} and ${another.account} have notified this deposit as ${quoted}. Use confirm-deposit.`;
  return reject('ambiguous-deposit', OWN_RULE, detail, { accounts: [notice.account, another.account] });
}

/** What follows a deposit, for the command that passes a message to `confirmArrival`. */
export function afterArrival(): Stage<{ instruction: string }>[] {
  return afterDeposit().map((stage) => ({
    name: `after-deposit/${stage.name}`,
    plan(state, context, { instruction: quoted }) {
      const { confirmed } = state.collateral;
      const isItsOwn = confirmed && [confirmed.id, confirmed.reference].includes(quoted);
      return isItsOwn ? stage.plan(state, context, confirmed) : inOneUnit(() => []);
    },
  }));
}

export const confirmDeposit = defineCommand({
  name: 'confirm-deposit',
  summary:
    "Record that a participant's deposit has arrived, so that it counts and a substitution is completed",
  body: ConfirmDeposit,
  decide(state, body, context) {
    const notice = findNotice(state, body);
    return isRejection(notice) ? notice : confirmNotice(state, notice, context);
  },
  stages: afterDeposit,
});

export const declineDeposit = defineCommand({
  name: 'decline-deposit',
  summary: 'Drop the notice of a deposit that is not coming',
  body: DeclineDeposit,
  roles: ['participant'],
  actsFor: ({ account }) => account,
  decide(state, body) {
    const notice = findNotice(state, body);
    return isRejection(notice)
      ? notice
      : [DepositDeclined({ id: notice.id, account: notice.account, reason: body.reason })];
  },
});
