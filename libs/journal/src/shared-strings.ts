import { types } from 'node:util';
import { sharedName } from '@seisan/kernel';

const MAX_STRINGS = 50_000;

/** A collection of this size is gone through once, however many pieces hold it. */
const LARGE = 100;

/**
 * A state that is read from a file has a copy of a string for each time that it occurs, which would double a large one.
 * This puts one in the place of equal ones, as each piece is read, so that the copies are dropped young.
 */
export class SharedStrings {
  private readonly strings = new Map<string, string>();
  private readonly done = new Set<object>();

  shareIn(value: object): void {
    if (ArrayBuffer.isView(value)) return;
    if (Array.isArray(value)) {
      if (!this.isNew(value, value.length)) return;
      value.forEach((held: unknown, place) => (value[place] = this.shared(held)));
    } else if ('size' in value && types.isMap(value)) {
      if (this.isNew(value, value.size)) this.shareInMap(value);
    } else {
      const record = value as Record<string, unknown>;
      for (const field of Object.keys(record)) record[field] = this.shared(record[field]);
    }
  }

  /** A map of figures by name, such as an account's balances, has the same keys as many others. */
  private shareInMap(map: Map<unknown, unknown>): void {
    if (typeof map.values().next().value === 'object') {
      for (const held of map.values()) this.shared(held);
      return;
    }
    const [keys, values] = [[...map.keys()], [...map.values()]];
    map.clear();
    keys.forEach((key, place) =>
      map.set(typeof key === 'string' ? sharedName(key) : key, this.shared(values[place])),
    );
  }

  private shared(value: unknown): unknown {
    if (typeof value === 'object' && value !== null) this.shareIn(value);
    if (typeof value !== 'string') return value;
    const earlier = this.strings.get(value);
    if (earlier !== undefined) return earlier;
    if (this.strings.size >= MAX_STRINGS) this.strings.clear();
    this.strings.set(value, value);
    return value;
  }

  private isNew(collection: object, size: number): boolean {
    return size < LARGE || this.done.size < this.done.add(collection).size;
  }
}
