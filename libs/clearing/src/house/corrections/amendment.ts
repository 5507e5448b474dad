import { Field, fieldsOf, Optional, OWN_RULE, reject, Rejection, type Shape } from '@seisan/kernel';
import { Judgement } from '../../fields';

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
export function describeChanges<Terms extends object>(was: Terms, now: Terms): string {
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
