import { entryOf } from '@seisan/kernel';

function isSame(a: unknown, b: unknown): boolean {
  if (!Array.isArray(a) || !Array.isArray(b)) return Object.is(a, b);
  return a.length === b.length && a.every((item, index) => isSame(item, b[index]));
}

type Remembered<T> = (
  owner: object,
  slot: string,
  inputs: readonly unknown[],
  make: () => T,
  stillHolds?: (result: T) => boolean,
) => T;

/**
 * Keeps a costly result outside the state, for as long as its owner lives. The inputs are compared on every
 * use, lists by content and all else by identity, so nothing has to announce a change and nothing goes stale.
 * A list that the state changes in place must be passed as a copy.
 */
export function remembered<T>(): Remembered<T> {
  const owners = new WeakMap<object, Map<string, { inputs: readonly unknown[]; result: T }>>();
  return (owner, slot, inputs, make, stillHolds = () => true) => {
    const slots = owners.get(owner) ?? new Map<string, { inputs: readonly unknown[]; result: T }>();
    owners.set(owner, slots);
    const kept = slots.get(slot);
    if (kept && !(isSame(kept.inputs, inputs) && stillHolds(kept.result))) slots.delete(slot);
    return entryOf(slots, slot, () => ({ inputs, result: make() })).result;
  };
}
