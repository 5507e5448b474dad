import { type Decimal, decimal, type IsoDate, move } from '@seisan/kernel';
import { YEN } from '../../../house/books/chart';
import { nextBusinessDay } from '../../../house/day/business-days';
import { countGain } from '../../../house/defaults/gains';
import { planFor } from '../../../house/define';
import { participantOf } from '../../../house/membership/members';
import { defineEvent, type Stage, type WithJgbOtc } from '../define';
import { JGB_VARIATION_BOOK, legsByAccount, nettingAccounts, placeFor } from '../legs';
import { JGB_OTC } from '../state';
import { deliveriesUnderWay, isUndelivered } from '../unsettled';
import { valueOfLegs, variationPaidBy } from '../valuation';

interface JgbOtcMark {
  readonly date: IsoDate;
  readonly account: string;
  /** Yen: what its obligations beyond the next day are worth, and so the variation margin that it is to hold. */
  readonly value: Decimal;
  /** Yen: the change in that. */
  readonly variation: Decimal;
  /** Yen: the variation and the worth of the next day's obligations, which together it receives on that day. */
  readonly gain: Decimal;
  /** Its trades whose day has come and which have not been delivered, each as a day and an issue. */
  readonly failing?: readonly string[];
}

export const JgbOtcMarked = defineEvent<JgbOtcMark>({
  type: 'JgbOtcMarked',
  summary: "An account's OTC JGB obligations were marked to the day's prices.",
  subjects: ({ account }) => [`account:${account}`],
  evolve(state, { date, account, gain, failing = [] }) {
    countGain(state, account, JGB_OTC, gain);
    const days = state.jgbOtc.turnover.get(account);
    for (const [key, each] of days ?? []) if (each.date <= date && !failing.includes(key)) days?.delete(key);
    if (days?.size === 0) state.jgbOtc.turnover.delete(account);
  },
});

/** A defaulter's obligations are neither marked nor instructed: they wait to be auctioned. */
export function isFrozen(state: WithJgbOtc, account: string): boolean {
  return participantOf(state, account).status === 'defaulted';
}

export const markJgbOtc: Stage = {
  name: 'mark-jgb-otc',
  plan(state) {
    const next = nextBusinessDay(state);
    const byAccount = legsByAccount(state);
    const underWay = deliveriesUnderWay(state);
    return planFor(
      [...nettingAccounts(state)].filter((account) => !isFrozen(state, account)),
      (account) => account,
      (account) => {
        const legs = byAccount.get(account) ?? [];
        const value = valueOfLegs(
          state,
          legs.filter(({ date }) => date > next),
        );
        const variation = decimal(value.plus(variationPaidBy(state, account)));
        const gain = decimal(
          valueOfLegs(
            state,
            legs.filter(({ date }) => date <= next),
          ).plus(variation),
        );
        const failing = [...(state.jgbOtc.turnover.get(account) ?? [])]
          .filter(([, turnover]) => isUndelivered(state, turnover, underWay.get(account)))
          .map(([key]) => key);
        return [
          JgbOtcMarked(
            {
              date: state.day.businessDate,
              account,
              value: decimal(value),
              variation,
              gain,
              ...(failing.length > 0 && { failing }),
            },
            move(variation, YEN, [JGB_VARIATION_BOOK, account], placeFor(account, { date: next })),
          ),
        ];
      },
    );
  },
};
