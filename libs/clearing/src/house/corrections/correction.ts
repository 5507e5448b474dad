import {
  add,
  type Context,
  type Decimal,
  type DomainEvent,
  entryOf,
  known,
  OWN_RULE,
  reject,
  Rejection,
  type StagePlan,
  type Subject,
} from '@seisan/kernel';
import { Judgement } from '../../fields';
import { TRANSIT } from '../books/chart';
import { defineEvent, planFor } from '../define';
import { participantOf } from '../membership/members';
import { accrue } from '../settlement/accruals';
import type { HouseState } from '../state';
import type { Difference } from './state';

export interface Correction extends Judgement {
  readonly id: string;
  /** A sentence that says what was wrong, and what is right. */
  readonly text: string;
  /** What it corrects, such as `instrument:FUT`. */
  readonly corrects: Subject;
  /** By participant: the yen that it gains in all, or if negative loses. It comes first, so a dry run always shows it. */
  readonly receives: Readonly<Record<string, Decimal>>;
}

export const CorrectionMade = defineEvent<Correction>({
  type: 'CorrectionMade',
  summary: 'A mistake is being put right, with what that comes to for each participant.',
  audience: 'confidential',
  subjects: ({ id, corrects }) => [`correction:${id}`, corrects],
  evolve({ corrections }, { id, text }) {
    corrections.latest = { id, text, differences: new Map() };
  },
});

export const DifferencePosted = defineEvent<Difference & { readonly correction: string }>({
  type: 'DifferencePosted',
  summary: 'A correction gave an account an amount, or took one from it.',
  subjects: ({ correction, account }) => [`correction:${correction}`, `account:${account}`],
  evolve(state, { correction, ...difference }) {
    const { differences } = known(state.corrections.latest, correction);
    entryOf(differences, participantOf(state, difference.account).id, () => []).push(difference);
  },
});

/** What a correction does to one position or one invoice. It is a unit of long work, and reads no other's results. */
export interface Restatement {
  readonly unit: string;
  /** One of nothing still has its participant told. */
  readonly differences: readonly Difference[];
  readonly events: readonly DomainEvent[];
}

const MAX_NAMED = 20;

export function standsInTheWay(what: string, obstacles: readonly string[]): Rejection | undefined {
  if (obstacles.length === 0) return undefined;
  const named = [...new Set(obstacles)].slice(0, MAX_NAMED);
  const detail = `${what}, because too much rests on it: ${named.join('; ')}.`;
  return reject('correction-blocked', OWN_RULE, detail, { obstacles: named, count: obstacles.length });
}

/** Once a defaulter's loss has been determined, the survivors' shares rest on what it owed. */
export function determinedLosses(state: HouseState, participants: Iterable<string>): string[] {
  return [...participants]
    .filter((id) => (state.defaults.cases.get(id)?.status ?? 'open') !== 'open')
    .map((id) => `the loss from the default of ${id} has been determined`);
}

/** The first event of every correction, or what stands in its way. */
export function openCorrection(
  state: HouseState,
  { reason, reference, text, corrects }: Omit<Correction, 'id' | 'receives'>,
  restatements: readonly Restatement[],
  { position }: Context,
): DomainEvent | Rejection {
  const receives = new Map<string, Decimal>();
  const moved = new Set<string>();
  for (const { account, amount } of restatements.flatMap(({ differences }) => differences)) {
    const { id } = participantOf(state, account);
    receives.set(id, add(receives.get(id) ?? '0', amount));
    if (amount !== '0') moved.add(id);
  }
  return (
    standsInTheWay('It cannot be corrected', determinedLosses(state, moved)) ??
    CorrectionMade({
      id: `CX-${position}`,
      text,
      corrects,
      reason,
      reference,
      receives: Object.fromEntries(receives),
    })
  );
}

/** Differences go against `transit`, so those of one correction must sum to nothing. */
export function planRestatements(
  { corrections }: HouseState,
  restatements: readonly Restatement[],
): StagePlan {
  const posted = (difference: Difference): DomainEvent => {
    const { account, service, amount, instruction } = difference;
    return DifferencePosted(
      { correction: known(corrections.latest, 'the correction').id, ...difference },
      instruction === undefined ? accrue(account, service, amount, TRANSIT) : [],
    );
  };
  return planFor(
    restatements,
    ({ unit }) => unit,
    ({ differences, events }) => [...events, ...differences.map(posted)],
  );
}
