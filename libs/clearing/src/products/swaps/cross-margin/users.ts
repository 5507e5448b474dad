import { Field, is, type IsoDate, Optional, reject, type Rejection, type Subject } from '@seisan/kernel';
import { accountId } from '../../../fields';
import { businessDaysAfter } from '../../../house/day/business-days';
import { refuseUnlessAbleToClear, refuseUnlessOpenToOffers } from '../../../house/membership/members';
import { defineCommand, defineEvent, type WithSwaps } from '../define';

/** SEC-73-15-3: no request is taken on these business days before a change of futures clearer. */
const QUIET_DAYS = 2;

interface CrossMarginRegistration {
  readonly account: string;
  readonly futuresAccount: string;
  readonly effectiveDate: IsoDate;
  /** For a change: the futures account until then. */
  readonly previous?: string;
}

export function bothAccounts({
  account,
  futuresAccount,
}: {
  account: string;
  futuresAccount: string;
}): Subject[] {
  return [`account:${account}`, `account:${futuresAccount}`];
}

export const CrossMarginUserRegistered = defineEvent<CrossMarginRegistration>({
  type: 'CrossMarginUserRegistered',
  summary: 'A swap account was registered for cross-margining.',
  subjects: bothAccounts,
  redact: ({ previous, ...registration }, owns) =>
    owns(registration.account) ? { ...registration, previous } : registration,
  evolve({ swaps }, { account, futuresAccount, effectiveDate, previous }) {
    const user = previous
      ? { futuresAccount: previous, change: { futuresAccount, effectiveDate } }
      : { futuresAccount };
    swaps.crossMarginUsers.set(account, user);
  },
});

export const CrossMarginUserRemoved = defineEvent<{ account: string; futuresAccount: string }>({
  type: 'CrossMarginUserRemoved',
  summary: 'A swap account no longer uses cross-margining.',
  subjects: bothAccounts,
  evolve({ swaps }, { account }) {
    swaps.crossMarginUsers.delete(account);
  },
});

/** Where a user's futures are cleared on a day. Undefined if the swap account is not a user's. */
export function futuresAccountOf(
  { swaps, day }: WithSwaps,
  account: string,
  date = day.businessDate,
): string | undefined {
  const user = swaps.crossMarginUsers.get(account);
  return user?.change && user.change.effectiveDate <= date
    ? user.change.futuresAccount
    : user?.futuresAccount;
}

export function notAUser(account: string): Rejection {
  return reject(
    'not-a-cross-margin-user',
    'IRS-84-2',
    `${account} is not registered for cross-margining with those futures.`,
    { account },
  );
}

export function refuseIfChangingBroker(state: WithSwaps, account: string): Rejection | undefined {
  const today = state.day.businessDate;
  const effectiveDate = state.swaps.crossMarginUsers.get(account)?.change?.effectiveDate;
  if (
    !effectiveDate ||
    effectiveDate <= today ||
    today < businessDaysAfter(state, effectiveDate, -QUIET_DAYS)
  )
    return undefined;
  const detail = `The futures clearer of ${account} changes on ${effectiveDate}.`;
  return reject('changing-futures-clearer', 'SEC-73-15-3', detail, { effectiveDate });
}

class RegisterCrossMarginUser {
  @Field(accountId, "The user's swap account.")
  account!: string;

  @Field(accountId, 'The account that holds its futures, with this participant or another.')
  futuresAccount!: string;

  @Optional(
    is.date,
    'For a change of futures account: the third business day from now, unless a later one is given.',
  )
  effectiveDate?: IsoDate;
}

export const registerCrossMarginUser = defineCommand({
  name: 'register-cross-margin-user',
  summary: 'Register a swap account for cross-margining, or change its futures account (IRS-84-2)',
  body: RegisterCrossMarginUser,
  roles: ['participant'],
  actsFor: ({ account }) => account,
  decide(state, { account, futuresAccount, effectiveDate: given }, { caller }) {
    const unable = refuseUnlessAbleToClear(state, account, 'swaps');
    if (unable) return unable;
    // The futures clearer has agreed beforehand (IRS-H-42-2), but its standing is still not the sender's to read.
    const kindOf = (id: string): string | undefined => state.membership.accounts.get(id)?.kind;
    if (
      refuseUnlessOpenToOffers(state, caller, futuresAccount, 'jgb-futures') ||
      (kindOf(account) === 'customer' && kindOf(futuresAccount) === 'house')
    ) {
      const detail = `${futuresAccount} cannot hold JGB or TONA futures for the user of ${account}.`;
      return reject('not-a-futures-account', 'IRS-84-2', detail, { futuresAccount });
    }

    const today = state.day.businessDate;
    const previous = futuresAccountOf(state, account);
    const isChange = previous !== undefined && previous !== futuresAccount;
    const earliest = isChange ? businessDaysAfter(state, today, QUIET_DAYS + 1) : today;
    const effectiveDate = given ?? earliest;
    if (isChange ? effectiveDate < earliest : effectiveDate !== today) {
      const detail = isChange
        ? `A change takes effect on ${earliest} at the earliest.`
        : 'A registration takes effect at once.';
      return reject('wrong-effective-date', 'SEC-73-15-3', detail, { effectiveDate, earliest });
    }
    return [
      CrossMarginUserRegistered({
        account,
        futuresAccount,
        effectiveDate,
        previous: isChange ? previous : undefined,
      }),
    ];
  },
});

export class SwapAccount {
  @Field(accountId, "The user's swap account.")
  account!: string;
}

export const removeCrossMarginUser = defineCommand({
  name: 'remove-cross-margin-user',
  summary: "End a swap account's registration; its futures go back to listed margin at the close (IRS-84-2)",
  body: SwapAccount,
  roles: ['participant'],
  actsFor: ({ account }) => account,
  decide(state, { account }) {
    const futuresAccount = futuresAccountOf(state, account);
    return futuresAccount ? [CrossMarginUserRemoved({ account, futuresAccount })] : notAUser(account);
  },
});
