import {
  big,
  type Decimal,
  Field,
  is,
  type IsoDate,
  isRejection,
  malformed,
  Optional,
  reject,
} from '@seisan/kernel';
import { participantId, wholeYen } from '../../../fields';
import { defineCommand, defineEvent } from '../../define';
import { findParticipant, participantNamed } from '../../membership/members';
import { refuseIfUnqualified } from '../../membership/qualifications';
import type { Participant } from '../../membership/state';
import { defineParameter } from '../../parameters/parameter';

/** SEC-19: to be filed before they are done. The value is what the filing says that the firm is ceasing. */
const PLANS = {
  'ceasing-business': 'business',
  'merging-into-another': 'business',
  dissolution: 'business',
  'transferring-all-business': 'business',
  'transferring-some-business': undefined,
  'absorbing-another': undefined,
  'acquiring-business': undefined,
  'change-of-name': undefined,
  'change-of-officers': undefined,
  'change-of-head-office': undefined,
  'ceasing-agency-business': 'agency',
} as const;

/** SEC-20, COM-7(1): to be reported as soon as they happen. */
const OCCURRENCES = [
  'risk-management-changed',
  'business-paused-or-resumed',
  'insolvency-proceedings',
  'unable-to-pay',
  'licence-changed',
  'ownership-changed',
  'officer-matter',
  'sanction',
  'lawsuit',
  'non-clearing-participant-failing',
  'seizure',
  'prosecution',
  'periodic-report',
  'other',
] as const;

type Plan = keyof typeof PLANS;
export type Matter = Plan | (typeof OCCURRENCES)[number];
const MATTERS: readonly Matter[] = [...(Object.keys(PLANS) as Plan[]), ...OCCURRENCES];

const isPlan = (matter: Matter): matter is Plan => matter in PLANS;

const reportableClaim = defineParameter({
  name: 'reportable-claim',
  summary: 'The least claim, in yen, for which a lawsuit or mediation is reported',
  rule: 'COM-7',
  source: 'rulebook',
  type: wholeYen,
  initial: '300000000',
});

export class Filing {
  @Field(participantId)
  participant!: string;

  @Field(is.oneOf(MATTERS))
  matter!: Matter;

  @Field(is.date, 'When it is to be done, or when it happened.')
  date!: IsoDate;

  @Field(is.text(1000))
  details!: string;

  @Optional(wholeYen, 'The claim. Required for a lawsuit.')
  amount?: Decimal;
}

/** `late`: a plan that was filed after its day, which is a ground for a measure under SEC-29(1). */
export const ReportFiled = defineEvent<
  Filing & { rule: string; late: boolean; ceasing?: Participant['ceasing'] }
>({
  type: 'ReportFiled',
  summary: 'A participant filed a report or a plan.',
  subjects: ({ participant }) => [`participant:${participant}`],
  evolve(state, { participant, ceasing }) {
    const member = participantNamed(state, participant);
    if (ceasing && member.ceasing !== 'business') member.ceasing = ceasing;
  },
});

export const fileReport = defineCommand({
  name: 'file-report',
  summary: 'File a plan, or report an occurrence, that the clearing house must know of (SEC-19, 20, COM-7)',
  body: Filing,
  roles: ['participant'],
  actsFor: ({ participant }) => participant,
  decide(state, filing) {
    const { participant, matter, date, amount } = filing;
    const member = findParticipant(state, participant);
    if (isRejection(member)) return member;
    if (matter === 'lawsuit') {
      if (amount === undefined) return malformed([{ field: 'amount', message: 'is required for a lawsuit' }]);
      const level = reportableClaim.in(state);
      if (big(amount).lt(level)) {
        return reject('not-reportable', 'COM-7', `A claim under ¥${level} is not reported.`, {
          amount,
          level,
        });
      }
    }
    const finding = isPlan(matter)
      ? { rule: 'SEC-19', late: date < state.day.businessDate, ceasing: PLANS[matter] }
      : { rule: 'SEC-20', late: false };
    return refuseIfUnqualified(member) ?? [ReportFiled({ ...filing, ...finding })];
  },
});
