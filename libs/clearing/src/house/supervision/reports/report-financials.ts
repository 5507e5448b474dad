import { dateOf, Field, is, type IsoDate, isRejection, malformed, reject } from '@seisan/kernel';
import { participantId } from '../../../fields';
import { defineCommand, defineEvent } from '../../define';
import { findParticipant, participantNamed } from '../../membership/members';
import { refuseIfUnqualified } from '../../membership/qualifications';
import { notify } from '../../notices';
import { type FinancialFlag, flagsRaisedBy, ReportedFinancials, suspensionLevels } from './financial-flags';

class ReportFinancials {
  @Field(participantId)
  participant!: string;

  @Field(is.date, 'The day that the figures are as at.')
  date!: IsoDate;

  @Field(is.objectOf(ReportedFinancials))
  financials!: ReportedFinancials;
}

export const FinancialsReported = defineEvent<ReportFinancials & { flags: FinancialFlag[] }>({
  type: 'FinancialsReported',
  summary: 'A participant reported its capital, net assets and ratio.',
  subjects: ({ participant }) => [`participant:${participant}`],
  evolve(state, { participant, date, flags }) {
    participantNamed(state, participant).report = { date, flaggedUnder: flags.map(({ rule }) => rule) };
  },
});

/** A flag stops nothing by itself: a measure takes a hearing. */
export const reportFinancials = defineCommand({
  name: 'report-financials',
  summary:
    "Report a participant's finances, which are tested against the rulebook's levels (SEC-20, 29, COM-7)",
  body: ReportFinancials,
  roles: ['participant'],
  actsFor: ({ participant }) => participant,
  decide(state, report, { now }) {
    const { participant, date, financials } = report;
    const member = findParticipant(state, participant);
    if (isRejection(member)) return member;
    const unqualified = refuseIfUnqualified(member);
    if (unqualified) return unqualified;
    if (
      financials.capitalRatio === undefined &&
      suspensionLevels.in(state)[member.type].ratio !== undefined
    ) {
      return malformed([{ field: 'financials.capitalRatio', message: `is required for a ${member.type}` }]);
    }
    if (date > dateOf(now)) {
      return reject('report-dated-ahead', 'SEC-20', `${date} has yet to come.`, { date });
    }
    const latest = member.report?.date;
    if (latest !== undefined && date < latest) {
      return reject('report-out-of-date', 'SEC-20', `There is a report as at ${latest}.`, { date, latest });
    }
    const flags = flagsRaisedBy(state, member, financials);
    return [
      FinancialsReported({ ...report, flags }),
      ...flags.flatMap(({ rule, figure, value, level }) =>
        notify([participant], {
          kind: 'financial-flag',
          rule,
          text: `As at ${date}, ${figure} is ${value}, which is under ${level}.`,
          figures: { figure, value, level },
        }),
      ),
    ];
  },
});
