import type { StatedMovement } from '@seisan/clearing';
import { entryOf } from '@seisan/kernel';

export interface Unmatched {
  readonly onlyInStatement: StatedMovement[];
  readonly onlyInLedger: StatedMovement[];
}

type Key = (movement: StatedMovement) => string | undefined;

const byId =
  (idOf: Key): Key =>
  (movement) => {
    const id = idOf(movement);
    return id === undefined ? undefined : `${movement.amount} ${id}`;
  };
const byInstruction = byId(({ instruction }) => instruction);
const byReference = byId(({ reference }) => reference);
const byAmount: Key = ({ amount }) => amount;

/** Takes away the pairs that share a key, earliest first. */
function withoutPairs({ onlyInStatement, onlyInLedger }: Unmatched, theirKey: Key, ourKey: Key): Unmatched {
  const waiting = new Map<string | undefined, StatedMovement[]>();
  for (const ours of onlyInLedger.toReversed()) entryOf(waiting, ourKey(ours), () => []).push(ours);
  waiting.delete(undefined);
  const paired = new Set<StatedMovement>();
  const left = onlyInStatement.filter((theirs) => {
    const ours = waiting.get(theirKey(theirs))?.pop();
    if (ours) paired.add(ours);
    return !ours;
  });
  return { onlyInStatement: left, onlyInLedger: onlyInLedger.filter((ours) => !paired.has(ours)) };
}

/** The form of the ledger's own instruction ids, such as `SI-20250402-ALPHA`. */
const OUR_ID = /^[A-Z]+-\d{8}-/;

/**
 * Equal amounts are paired by the instruction that they name, then by a reference, and then by amount alone. Two that
 * name different instructions are never paired: one participant's payment does not stand for another's.
 */
export function unmatchedIn(theirs: readonly StatedMovement[], ours: readonly StatedMovement[]): Unmatched {
  const passes: (readonly [Key, Key])[] = [
    [byInstruction, byInstruction],
    [byReference, byReference],
    [byInstruction, byReference],
    [(each) => (OUR_ID.test(each.instruction ?? '') ? undefined : each.amount), byAmount],
    [byAmount, (each) => (each.instruction === undefined ? each.amount : undefined)],
  ];
  return passes.reduce<Unmatched>((left, keys) => withoutPairs(left, ...keys), {
    onlyInStatement: [...theirs],
    onlyInLedger: [...ours],
  });
}
