import {
  type Context,
  type Decision,
  type DomainEvent,
  Field,
  type IsoDate,
  isRejection,
  OWN_RULE,
  reject,
} from '@seisan/kernel';
import { Judgement, participantId } from '../../../fields';
import { defineEvent } from '../../define';
import { ANNOUNCED_KINDS, type Terms } from '../../membership/measures';
import { findParticipant, participantNamed } from '../../membership/members';
import { notify } from '../../notices';
import type { HouseState } from '../../state';

/** Every trade looks through its participants' measures. */
const MAX_MEASURES = 100;

export class Ruling extends Judgement {
  @Field(participantId)
  participant!: string;
}

interface Imposition extends Ruling {
  readonly id: string;
  readonly rule: string;
  readonly imposedOn: IsoDate;
  readonly terms: Terms;
}

export const MeasureImposed = defineEvent<Imposition>({
  type: 'MeasureImposed',
  summary: 'A measure, such as a suspension or an add-on, was imposed on a participant.',
  subjects: ({ id, participant }) => [`measure:${id}`, `participant:${participant}`],
  evolve(state, { id, participant, rule, imposedOn, terms }) {
    const member = participantNamed(state, participant);
    member.measures.push({ id, rule, imposedOn, terms });
    if (ANNOUNCED_KINDS.includes(terms.kind)) member.unannounced.set(id, { id, rule, imposedOn, terms });
  },
});

/** What every measure has in common: it is recorded under an id, and the participant is told why. */
export function impose(
  state: HouseState,
  { position }: Context,
  { participant, reason, reference }: Ruling,
  rule: string,
  terms: Terms,
  furtherNotices: readonly DomainEvent[] = [],
): Decision {
  const member = findParticipant(state, participant);
  if (isRejection(member)) return member;
  if (member.measures.length >= MAX_MEASURES) {
    const detail = `A participant is under at most ${MAX_MEASURES} measures at once.`;
    return reject('too-many-measures', OWN_RULE, detail, { limit: MAX_MEASURES });
  }
  const account = 'account' in terms ? terms.account : undefined;
  if (account !== undefined && !member.accounts.includes(account)) {
    return reject('unknown-account', rule, `${participant} has no account ${account}.`, { account });
  }
  const id = `M-${position}`;
  return [
    MeasureImposed({ id, participant, rule, imposedOn: state.day.businessDate, terms, reason, reference }),
    ...notify([participant], {
      kind: 'measure-imposed',
      rule,
      text: `The measure ${id} (${terms.kind}) is imposed: ${reason}`,
      figures: { measure: id, kind: terms.kind },
    }),
    ...furtherNotices,
  ];
}
