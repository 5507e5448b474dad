import {
  big,
  decimal,
  type Decimal,
  type DomainEvent,
  Field,
  isRejection,
  larger,
  negate,
  proRata,
  reject,
  sumOf,
  truncate,
} from '@seisan/kernel';
import type Big from 'big.js';
import { accountId, Judgement } from '../../../fields';
import { collateralBook, YEN } from '../../../house/books/chart';
import { collateralValueOf, depositOf } from '../../../house/collateral/deposits';
import { CollateralDeposited, CollateralWithdrawn } from '../../../house/collateral/events';
import { planFor } from '../../../house/define';
import { findAccount, participantOf } from '../../../house/membership/members';
import type { Service } from '../../../house/services';
import { accrue } from '../../../house/settlement/accruals';
import { defineCommand, defineEvent, type Stage, type WithListed } from '../define';

const RULE = 'COM-16';

class DepositPayer {
  @Field(accountId)
  account!: string;
}

class DepositPayerApproval extends Judgement {
  @Field(accountId)
  account!: string;
}

const subjects = ({ account }: DepositPayer): `account:${string}`[] => [`account:${account}`];

export const PayingFromDepositRequested = defineEvent<DepositPayer>({
  type: 'PayingFromDepositRequested',
  summary: 'An account asked to pay its differences out of its deposit.',
  subjects,
  evolve({ listed }, { account }) {
    listed.depositPayers.set(account, 'applied');
  },
});

export const PayingFromDepositApproved = defineEvent<DepositPayerApproval>({
  type: 'PayingFromDepositApproved',
  summary: 'An account may pay its differences out of its deposit.',
  subjects,
  evolve({ listed }, { account }) {
    listed.depositPayers.set(account, 'approved');
  },
});

export const PayingFromDepositEnded = defineEvent<DepositPayer>({
  type: 'PayingFromDepositEnded',
  summary: 'An account no longer pays its differences out of its deposit.',
  subjects,
  evolve({ listed }, { account }) {
    listed.depositPayers.delete(account);
  },
});

/** Yen, positive to receive. What did not go through the deposit is in the participant's net payment. */
export const SettledThroughDeposit = defineEvent<
  DepositPayer & { differences: string; throughDeposit: string }
>({
  type: 'SettledThroughDeposit',
  summary: "The day's differences were paid into or out of an account's deposit.",
  subjects,
  evolve({ listed }, { account }) {
    listed.dueThroughDeposit.delete(account);
  },
});

export const requestPayingFromDeposit = defineCommand({
  name: 'request-paying-from-deposit',
  summary: "Apply for an account's commodity differences to be paid out of, and into, its yen margin deposit",
  body: DepositPayer,
  roles: ['participant'],
  actsFor: ({ account }) => account,
  decide(state, { account }) {
    const found = findAccount(state, account);
    if (isRejection(found)) return found;
    const status = state.listed.depositPayers.get(account);
    if (status === undefined) return [PayingFromDepositRequested({ account })];
    return reject('already-applied', RULE, `${account} has applied already.`, { account, status });
  },
});

export const approvePayingFromDeposit = defineCommand({
  name: 'approve-paying-from-deposit',
  summary: "Approve an account's application to pay from its deposit, from today's close",
  body: DepositPayerApproval,
  decide(state, approval) {
    const { account } = approval;
    if (state.listed.depositPayers.get(account) === 'applied') return [PayingFromDepositApproved(approval)];
    return reject('no-application', RULE, `${account} has no application pending.`, { account });
  },
});

export const endPayingFromDeposit = defineCommand({
  name: 'end-paying-from-deposit',
  summary: 'End an arrangement to pay from a deposit, or an application for one',
  body: DepositPayer,
  roles: ['participant'],
  actsFor: ({ account }) => account,
  decide(state, { account }) {
    if (state.listed.depositPayers.has(account)) return [PayingFromDepositEnded({ account })];
    return reject('no-application', RULE, `${account} has not applied to pay from its deposit.`, { account });
  },
});

/**
 * By service: the differences that a change in the deposit settles. Those that run the other way are settled in
 * full, and so add to what is shared among the rest.
 */
function sharesOf(due: ReadonlyMap<Service, Decimal>, change: Big): [Service, Big][] {
  const against = [...due]
    .filter(([, part]) => change.times(part).lt(0))
    .map(([service, part]): [Service, Big] => [service, truncate(part)]);
  const along = [...due].filter(([, part]) => change.times(part).gt(0));
  const total = change.minus(sumOf(against.map(([, part]) => part))).abs();
  const shares = proRata(total, new Map(along.map(([service, part]) => [service, big(part).abs()])));
  return [
    ...against,
    ...along.map(([service]): [Service, Big] => [service, big(shares.get(service) ?? 0).times(change.s)]),
  ];
}

/** COM-16(3): what is received counts as deposited, and what is paid as withdrawn. */
function changeDeposit(
  state: WithListed,
  account: string,
  due: ReadonlyMap<Service, Decimal>,
  change: Big,
): DomainEvent[] {
  if (change.eq(0)) return [];
  const collateralValue = decimal(change.plus(collateralValueOf(state, account, 'margin')));
  const movement = {
    account,
    purpose: 'margin',
    asset: YEN,
    amount: decimal(change.abs()),
    collateralValue,
  } as const;
  const postings = sharesOf(due, change).flatMap(([service, share]) =>
    accrue(account, service, negate(decimal(share)), [collateralBook('margin'), account]),
  );
  return [(change.gt(0) ? CollateralDeposited : CollateralWithdrawn)(movement, postings)];
}

/** It runs before margin, which calls for whatever the deposit then lacks. A defaulter's deposit is left alone. */
export const payThroughDeposits: Stage = {
  name: 'pay-through-deposits',
  plan: (state) =>
    planFor(
      state.listed.dueThroughDeposit,
      ([account]) => account,
      ([account, due]) => {
        const differences = decimal(sumOf(due.values()));
        const cash = big(depositOf(state, account, 'margin', YEN));
        const defaulted = participantOf(state, account).status === 'defaulted';
        const change = defaulted ? big(0) : truncate(larger(differences, cash.neg()));
        return [
          SettledThroughDeposit({ account, differences, throughDeposit: decimal(change) }),
          ...changeDeposit(state, account, due, change),
        ];
      },
    ),
};
