import { big, type Decimal, is, type IsoDate, negate, type Posting, sumOf } from '@seisan/kernel';
import { openDaysAfter } from '@seisan/pricing';
import type Big from 'big.js';
import { ownersIn } from '../../../house/books/balances';
import { planFor } from '../../../house/define';
import { yenPerUnit } from '../../../house/market-data/prices';
import { participantOf } from '../../../house/membership/members';
import { defineParameter } from '../../../house/parameters/parameter';
import { instruct } from '../../../house/settlement/events';
import { netPayment } from '../../../house/settlement/net-payment';
import { DIRECTIONS, isPayment, type PaymentInstruction } from '../../../house/settlement/state';
import { SWAP_BOOKS } from '../books';
import type { SwapCurrency } from '../conventions';
import { defineEvent, type Stage, type WithSwaps } from '../define';
import { calendarOf } from '../market/calendars';

const swapPaymentDeadlines = defineParameter({
  name: 'swap-payment-deadlines',
  summary: 'When the net payment for swaps is made, on the next day that it can be',
  rule: 'IRS-85-2',
  source: 'seisan',
  type: is.recordOf(DIRECTIONS, is.timeOfDay),
  initial: { pay: '11:00', receive: '13:30' },
});

interface Netting {
  readonly date: IsoDate;
  readonly participant: string;
  readonly currency: SwapCurrency;
  /** By account: to receive, or if negative to pay. */
  readonly amounts: Record<string, Decimal>;
}

/** It has no instruction if the accounts cancel out. */
export const SwapPaymentsNetted = defineEvent<Netting & { readonly instruction?: string }>({
  type: 'SwapPaymentsNetted',
  summary: "A participant's swap payments in a currency were netted.",
  subjects: ({ participant }) => [`participant:${participant}`],
  evolve({ swaps, settlement }, { instruction, amounts }) {
    for (const id of swaps.unpaid.keys()) if (!settlement.instructions.has(id)) swaps.unpaid.delete(id);
    const payers = Object.entries(amounts).filter(([, amount]) => amount.startsWith('-'));
    if (instruction)
      swaps.unpaid.set(instruction, new Map(payers.map(([account, amount]) => [account, negate(amount)])));
  },
});

/** IRS-H table 2, 3(1)a: in yen, the account's part of the payments that its participant has yet to make. */
export function unpaidBy(state: WithSwaps, account: string): Big {
  const parts = Array.from(state.swaps.unpaid, ([id, payers]) => {
    const instruction = state.settlement.instructions.get(id)?.instruction;
    if (!instruction || !isPayment(instruction) || instruction.direction !== 'pay') return 0;
    return big(payers.get(account) ?? 0).times(yenPerUnit(state, instruction.currency ?? 'JPY'));
  });
  return sumOf(parts);
}

function nettings(state: WithSwaps): Map<string, Netting> {
  const byUnit = new Map<string, Netting>();
  for (const [account, holdings] of ownersIn(state.balances, SWAP_BOOKS.accrued)) {
    const participant = participantOf(state, account).id;
    for (const [asset, amount] of holdings) {
      const unit = `${participant} ${asset}`;
      const netting = byUnit.get(unit) ?? {
        date: state.day.businessDate,
        participant,
        currency: asset as SwapCurrency,
        amounts: {},
      };
      netting.amounts[account] = amount;
      byUnit.set(unit, netting);
    }
  }
  return byUnit;
}

function instructionFor(
  state: WithSwaps,
  { date, participant, currency }: Netting,
  net: Big,
): PaymentInstruction {
  const valueDate = openDaysAfter(date, 1, calendarOf(state, currency).isPaymentDay);
  return {
    // By the day of the close: over a foreign holiday, two closes are paid on one day.
    id: `IRS-${date.replaceAll('-', '')}-${participant}:${currency}`,
    kind: 'swaps',
    participant,
    currency,
    ...netPayment(state, net, valueDate, swapPaymentDeadlines),
  };
}

/** Coupons, variation margin and its interest: one amount for each participant and currency. */
export const instructSwapPayments: Stage = {
  name: 'instruct-swap-payments',
  plan: (state) =>
    planFor(
      nettings(state),
      ([unit]) => unit,
      ([, netting]) => {
        const cleared = Object.entries(netting.amounts).map(([account, amount]): Posting => [
          SWAP_BOOKS.accrued,
          account,
          netting.currency,
          negate(amount),
        ]);
        const net = sumOf(Object.values(netting.amounts));
        if (net.eq(0)) return [SwapPaymentsNetted(netting, cleared)];
        const instruction = instructionFor(state, netting, net);
        return [
          ...instruct(state, instruction, cleared),
          SwapPaymentsNetted({ ...netting, instruction: instruction.id }),
        ];
      },
    ),
};
