import { Field, is, type IsoDate, reject } from '@seisan/kernel';
import { businessDaysAfter } from '../../day/business-days';
import { defineCommand, planFor, type Stage } from '../../define';
import { refuseUnlessBusinessDayFrom } from '../../membership/qualifications';
import { MarketsNotified, notify } from '../../notices';
import { defineParameter } from '../../parameters/parameter';
import { AgencyContractEnded, AgencyTerminationFiled } from './events';
import { Contract } from './file-agency-contract';

/** SEC-41(1)(1) to (5), in order. */
const GROUNDS = [
  'agreement',
  'notice-by-agent',
  'notice-by-firm',
  'acceleration',
  'agreed-condition',
] as const;

const agencyNoticeDays = defineParameter({
  name: 'agency-notice-days',
  summary: 'How many business days before an agency contract ends its termination must be filed, by ground',
  rule: 'SEC-41',
  source: 'rulebook',
  type: is.recordOf(GROUNDS, is.integer(0, 250)),
  initial: {
    agreement: 3,
    'notice-by-agent': 0,
    'notice-by-firm': 0,
    acceleration: 1,
    'agreed-condition': 1,
  },
});

class TerminateAgencyContract extends Contract {
  @Field(is.oneOf(GROUNDS))
  ground!: (typeof GROUNDS)[number];

  @Field(is.date, 'The first business day without the contract.')
  date!: IsoDate;
}

export const terminateAgencyContract = defineCommand({
  name: 'terminate-agency-contract',
  summary: 'File the termination of an agency contract, with the notice that its ground needs (SEC-41)',
  body: TerminateAgencyContract,
  roles: ['participant'],
  actsFor: ({ participant }) => participant,
  decide(state, { participant: agent, nonClearing, ground, date }) {
    if (!state.membership.nonClearing.get(nonClearing)?.contracts.has(agent)) {
      const detail = `${agent} has no agency contract with ${nonClearing}.`;
      return reject('no-agency-contract', 'SEC-39', detail, { firm: nonClearing });
    }
    const { businessDate } = state.day;
    const earliest = businessDaysAfter(state, businessDate, agencyNoticeDays.in(state)[ground]);
    const refusal = refuseUnlessBusinessDayFrom(state, date, earliest, 'SEC-41');
    if (refusal) return refusal;
    const notice = {
      kind: 'agency-contract-ending',
      rule: 'SEC-41(2)',
      text: `The agency contract between ${agent} and ${nonClearing} ends on ${date}.`,
      figures: { agent, firm: nonClearing, date },
    };
    return [
      AgencyTerminationFiled({ agent, nonClearing, ground, endsOn: date }),
      ...(date === businessDate ? [AgencyContractEnded({ agent, nonClearing })] : []),
      ...notify([nonClearing], notice),
      MarketsNotified(notice),
    ];
  },
});

export const endAgencyContracts: Stage = {
  name: 'end-agency-contracts',
  plan: ({ membership, day }) =>
    planFor(
      [...membership.nonClearing.values()].flatMap(({ id: nonClearing, contracts }) =>
        [...contracts]
          .filter(([, { endsOn }]) => endsOn !== undefined && endsOn <= day.businessDate)
          .map(([agent]) => ({ agent, nonClearing })),
      ),
      ({ agent, nonClearing }) => `${agent} ${nonClearing}`,
      (parties) => [AgencyContractEnded(parties)],
    ),
};
