import {
  type Decimal,
  decimal,
  type DomainEvent,
  Field,
  is,
  type IsoDate,
  isRejection,
  Optional,
  reject,
  type Rejection,
} from '@seisan/kernel';
import { accountId, Judgement, participantId } from '../../../fields';
import { YEN } from '../../../house/books/chart';
import { businessDaysAfter, nextBusinessDay } from '../../../house/day/business-days';
import { survivorsIn } from '../../../house/defaults/survivors';
import { planFor } from '../../../house/define';
import { refuseIfRepeated } from '../../../house/market-data/prices';
import { refuseUnlessAbleToClear } from '../../../house/membership/members';
import { circulate } from '../../../house/notices';
import { defineParameter } from '../../../house/parameters/parameter';
import { defineCommand, type Stage, type WithJgbOtc } from '../define';
import { giveUp, legsOf, takeOn } from '../legs';
import { JGB_OTC } from '../state';
import { valueOfLegs } from '../valuation';
import { JgbConsultationEnded, JgbConsultationSet, JgbLegsPassed } from './events';
import { nettingAccountsOf, tidyFrozenAccounts } from './frozen-accounts';
import { refuseUnlessFree } from './progress';

const consultationDays = defineParameter({
  name: 'jgb-consultation-days',
  summary: "Business days that a consultation lasts, counting the auction's",
  rule: 'JGB-16',
  source: 'rulebook',
  type: is.integer(1, 10),
  initial: 2,
});

function consultUntil(
  state: WithJgbOtc,
  defaulter: string,
  until: IsoDate,
  judgement?: Judgement,
): DomainEvent[] {
  const text = `The survivors are consulted on the default of ${defaulter} until ${until}. Without agreement, all OTC JGB positions are then netted out.`;
  return [
    JgbConsultationSet({ defaulter, until, judgement }),
    ...circulate(survivorsIn(state, JGB_OTC), {
      kind: 'jgb-consultation',
      rule: 'JGB-15',
      text,
      figures: { defaulter, until },
    }),
  ];
}

export function beginConsultation(
  state: WithJgbOtc,
  defaulter: string,
  judgement?: Judgement,
): DomainEvent[] {
  const until = businessDaysAfter(state, state.day.businessDate, consultationDays.in(state) - 1);
  return consultUntil(state, defaulter, until, judgement);
}

/** Its last day. */
export function findConsultation({ jgbOtc }: WithJgbOtc, defaulter: string): IsoDate | Rejection {
  return (
    jgbOtc.closeOuts.get(defaulter)?.consultingUntil ??
    reject('no-consultation', 'JGB-15', `No consultation on the default of ${defaulter} is under way.`, {
      defaulter,
    })
  );
}

export class OnConsultation extends Judgement {
  @Field(participantId, 'The defaulter.')
  participant!: string;
}

export const openJgbConsultation = defineCommand({
  name: 'open-jgb-consultation',
  summary: 'Start a consultation with the survivors on an OTC JGB default, without a failed auction (JGB-15)',
  body: OnConsultation,
  decide(state, { participant: defaulter, ...judgement }) {
    const refusal = refuseUnlessFree(state, defaulter);
    if (refusal) return refusal;
    if (nettingAccountsOf(state, defaulter).length > 0) return beginConsultation(state, defaulter, judgement);
    return reject('nothing-to-close-out', 'JGB-15', `${defaulter} has no OTC JGBs open.`, { defaulter });
  },
});

class ExtendJgbConsultation extends OnConsultation {
  @Field(is.date, 'As every survivor has agreed.')
  until!: IsoDate;
}

export const extendJgbConsultation = defineCommand({
  name: 'extend-jgb-consultation',
  summary: 'Record that all the survivors have agreed to consult for longer (JGB-16)',
  body: ExtendJgbConsultation,
  decide(state, { participant: defaulter, until, ...judgement }) {
    const lastDay = findConsultation(state, defaulter);
    if (isRejection(lastDay)) return lastDay;
    if (until > lastDay && until >= state.day.businessDate)
      return consultUntil(state, defaulter, until, judgement);
    const detail = `The consultation runs until ${lastDay}, and cannot be extended to ${until}.`;
    return reject('not-an-extension', 'JGB-16', detail, { until, lastDay });
  },
});

class Takeover {
  @Field(accountId, "One of the defaulter's.") account!: string;
  @Field(accountId, 'The account that takes on all its bonds and basket legs.') to!: string;

  @Field(
    is.matching(/^-?\d{1,18}$/, 'whole yen, as a string', '1000000'),
    'What that account is paid for them; negative, what it pays.',
  )
  amount!: Decimal;
}

class RecordJgbAgreement extends OnConsultation {
  @Optional(is.listOf(is.objectOf(Takeover), 0, 2000), 'What none takes over can be auctioned again.')
  takeovers?: Takeover[];
}

const passAgreedLegs: Stage<RecordJgbAgreement> = {
  name: 'pass-agreed-jgb-legs',
  plan: (state, _context, { participant: defaulter, takeovers = [] }) =>
    planFor(
      takeovers,
      ({ account }) => account,
      ({ account, to, amount }) => {
        const legs = [
          ...legsOf(state, account).filter(({ asset }) => asset !== YEN),
          { date: nextBusinessDay(state), asset: YEN, amount: decimal(amount) },
        ];
        const cost = decimal(valueOfLegs(state, legs));
        return [
          JgbLegsPassed({ defaulter, from: account, to, cost }, [
            ...giveUp(account, legs),
            ...takeOn(to, legs),
          ]),
        ];
      },
    ),
};

export const recordJgbAgreement = defineCommand({
  name: 'record-jgb-agreement',
  summary: 'End a consultation on the terms that the survivors have agreed (JGB-17)',
  body: RecordJgbAgreement,
  decide(state, { participant: defaulter, takeovers = [], ...judgement }) {
    const lastDay = findConsultation(state, defaulter);
    if (isRejection(lastDay)) return lastDay;
    const open = nettingAccountsOf(state, defaulter);
    for (const { account, to } of takeovers) {
      const detail = `${defaulter} has no OTC JGBs open in ${account}.`;
      if (!open.includes(account)) return reject('nothing-to-close-out', 'JGB-17', detail, { account });
      const unable = refuseUnlessAbleToClear(state, to, JGB_OTC);
      if (unable) return unable;
    }
    const text = `The consultation on the default of ${defaulter} has ended in agreement.`;
    return (
      refuseIfRepeated(
        'takeovers',
        'account',
        takeovers.map(({ account }) => account),
      ) ?? [
        JgbConsultationEnded({ defaulter, outcome: 'agreed', judgement }),
        ...circulate(survivorsIn(state, JGB_OTC), {
          kind: 'jgb-agreement',
          rule: 'JGB-17',
          text,
          figures: { defaulter },
        }),
      ]
    );
  },
  stages: [passAgreedLegs, tidyFrozenAccounts],
});
