import {
  type Context,
  type DomainEvent,
  Field,
  fieldsOf,
  isRejection,
  Optional,
  OWN_RULE,
  reject,
  Rejection,
  type Shape,
} from '@seisan/kernel';
import { Judgement } from '../../fields';
import { MarketsNotified } from '../notices/notices';
import type { HouseState } from '../state';
import { openCorrection, type Restatement, standsInTheWay } from './correction';

type Amendment<Terms> = Judgement & Partial<Terms> & { instrument: string };

/** The body of a command that amends some terms: their `instrument`, and any of the others. */
export function amendmentOf<Terms extends { instrument: string }>(
  terms: Shape<Terms>,
): Shape<Amendment<Terms>> {
  class Body extends Judgement {}
  for (const { name, type, description } of fieldsOf(terms)) {
    (name === 'instrument' ? Field : Optional)(
      type,
      description?.startsWith('Required') ? undefined : description,
    )(Body.prototype, name);
  }
  return Body as Shape<Amendment<Terms>>;
}

const MAX_SHOWN = 60;

/** In words, such as `multiplier from 100 to 1000`. It is empty if nothing differs. */
function describeChanges<Terms extends object>(was: Terms, now: Terms): string {
  const shown = (value: unknown): string =>
    typeof value === 'string' ? value : JSON.stringify(value ?? 'none').replaceAll('"', '');
  return (Object.keys({ ...was, ...now }) as (keyof Terms & string)[])
    .filter((term) => shown(was[term]) !== shown(now[term]))
    .map(
      (term) =>
        `${term} from ${shown(was[term]).slice(0, MAX_SHOWN)} to ${shown(now[term]).slice(0, MAX_SHOWN)}`,
    )
    .join(', ');
}

export function nothingToCorrect(): Rejection {
  return reject('nothing-to-correct', OWN_RULE, 'That is what the ledger has already.');
}

interface ProposedTerms<Terms> extends Judgement {
  readonly was: Terms;
  readonly amended: Terms;
  readonly obstacles: readonly string[];
  /** Worked out only if nothing stands in the way. */
  restatements(): readonly Restatement[];
  /** It puts the amended terms in force. */
  readonly event: DomainEvent;
}

/** Opens the correction of an instrument's terms, and tells the markets. */
export function decideAmendment<Terms extends { instrument: string }>(
  state: HouseState,
  context: Context,
  proposed: ProposedTerms<Terms>,
): DomainEvent[] | Rejection {
  const { reason, reference, was, amended, obstacles, event } = proposed;
  const { instrument } = was;
  const changes = describeChanges(was, amended);
  if (changes === '') return nothingToCorrect();
  const blocked = standsInTheWay(`${instrument} cannot be amended so`, obstacles);
  if (blocked) return blocked;
  const text = `The terms of ${instrument} have been amended: ${changes}.`;
  const correction = { reason, reference, text, corrects: `instrument:${instrument}` } as const;
  const opened = openCorrection(state, correction, proposed.restatements(), context);
  return isRejection(opened)
    ? opened
    : [opened, event, MarketsNotified({ kind: 'correction', rule: OWN_RULE, text })];
}
