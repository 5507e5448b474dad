import { decimal, Field, is, isRejection, reject } from '@seisan/kernel';
import { defineCommand, defineEvent } from '../define';
import { WATERFALL_OF } from '../services';
import { caseOf, caseSubjects, findOpenCase, refuseUnlessItsService } from './case';
import { AmountInService } from './costs';

const SOURCES = ['exchangeDeposit', 'compensation'] as const;

class RecordOutsideCover extends AmountInService {
  @Field(is.oneOf(SOURCES), "The defaulter's deposit with its exchange, or a third party's undertaking.")
  tier!: (typeof SOURCES)[number];
}

export const OutsideCoverRecorded = defineEvent<
  Omit<RecordOutsideCover, 'participant'> & { defaulter: string }
>({
  type: 'OutsideCoverRecorded',
  summary: 'An exchange or a third party holds or has promised money toward a loss.',
  audience: 'confidential',
  subjects: caseSubjects,
  evolve(state, { defaulter, tier, service, amount }) {
    const { outsideCover } = caseOf(state, defaulter);
    outsideCover.set(tier, { ...outsideCover.get(tier), [service]: amount });
  },
});

export const recordOutsideCover = defineCommand({
  name: 'record-outside-cover',
  summary:
    'Record how much an exchange or a third party will pay towards a loss, replacing any earlier figure (SEC-78(3), (4))',
  body: RecordOutsideCover,
  decide(state, { participant: defaulter, ...cover }) {
    const found = findOpenCase(state, defaulter);
    if (isRejection(found)) return found;
    const { service, tier } = cover;
    if (WATERFALL_OF[service] !== 'securities') {
      return reject('no-such-tier', 'SEC-78', `The waterfall for ${service} has no ${tier}.`, {
        service,
        tier,
      });
    }
    return (
      refuseUnlessItsService(found, service) ?? [
        OutsideCoverRecorded({ defaulter, ...cover, amount: decimal(cover.amount) }),
      ]
    );
  },
});
