import {
  big,
  type Decimal,
  decimal,
  Field,
  type IsoDate,
  isRejection,
  larger,
  reject,
  smaller,
  sumOf,
} from '@seisan/kernel';
import { accountId, yenOrNone } from '../../../fields';
import { nextBusinessDay } from '../../../house/day/business-days';
import { houseAccountOf, participantOf } from '../../../house/membership/members';
import { AMENDMENT_OF_2024 } from '../../../house/parameters/amendment';
import { defineParameter } from '../../../house/parameters/parameter';
import { findClientAccount } from '../clients';
import { defineCommand, defineEvent, type WithSwaps } from '../define';
import type { Allotment } from '../state';

const swapAllowance = defineParameter<Decimal>({
  name: 'swap-shortfall-allowance',
  summary:
    'Yen by which margin may be short when a swap is cleared, for a participant and its clients together',
  rule: 'IRS-H-28',
  source: 'rulebook',
  type: yenOrNone,
  initial: '0',
  revisions: [{ effectiveDate: AMENDMENT_OF_2024, value: '1000000000' }],
});

function allottedTo({ swaps }: WithSwaps, account: string, date: IsoDate): Decimal {
  const allotment = swaps.allotments.get(account);
  if (!allotment) return '0';
  return date >= allotment.from ? allotment.amount : allotment.before;
}

/** IRS-49(1)(2): a client has what its broker has allotted it, and the house account has the rest. */
export function allowanceOf(state: WithSwaps, account: string): Decimal {
  const today = state.day.businessDate;
  const { id, accounts } = participantOf(state, account);
  if (account !== houseAccountOf(id))
    return decimal(smaller(allottedTo(state, account, today), swapAllowance.in(state)));
  const allotted = sumOf(accounts.map((client) => allottedTo(state, client, today)));
  return decimal(larger(0, big(swapAllowance.in(state)).minus(allotted)));
}

export const SwapAllowanceAllotted = defineEvent<Allotment & { account: string }>({
  type: 'SwapAllowanceAllotted',
  summary: 'A broker allotted part of its shortfall allowance to a client.',
  subjects: ({ account }) => [`account:${account}`],
  evolve({ swaps }, { account, ...allotment }) {
    swaps.allotments.set(account, allotment);
  },
});

class AllotSwapAllowance {
  @Field(accountId, "A client's.")
  account!: string;

  @Field(yenOrNone, 'Yen, in place of any earlier allotment, from the next business day.')
  amount!: Decimal;
}

export const allotSwapAllowance = defineCommand({
  name: 'allot-swap-allowance',
  summary: "Give a client a part of the house account's shortfall allowance (IRS-49, IRS-H-28)",
  body: AllotSwapAllowance,
  roles: ['participant'],
  actsFor: ({ account }) => account,
  decide(state, { account, amount }) {
    const client = findClientAccount(state, account, 'IRS-49');
    if (isRejection(client)) return client;

    const from = nextBusinessDay(state);
    const others = participantOf(state, account).accounts.filter((other) => other !== account);
    const allotted = sumOf(others.map((other) => allottedTo(state, other, from)));
    const left = decimal(larger(0, big(swapAllowance.in(state, from)).minus(allotted)));
    if (big(amount).gt(left)) {
      return reject('allotment-exceeds-allowance', 'IRS-49', `¥${left} is left to allot.`, { amount, left });
    }
    const before = allottedTo(state, account, state.day.businessDate);
    return [SwapAllowanceAllotted({ account, before, amount: decimal(amount), from })];
  },
});
