const SPACE = 0x20;

/** Of a key's first two words, such as `t 0401-1`. It is stored, so a change needs a new schema. */
export function stemHash(key: string): number {
  let hash = 1;
  for (let place = 0, spaces = 0; place < key.length; place++) {
    const code = key.charCodeAt(place);
    if (code === SPACE && ++spaces === 2) break;
    hash = Math.imul(hash ^ (hash >>> 15) ^ code, 0x85ebca6b);
  }
  return Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
}

/** The bits of a slot that hold a bundle's number. The others hold the end of a hash. */
const NUMBER_BITS = 22;
export const MAX_BUNDLES = 2 ** NUMBER_BITS - 1;

const FEWEST_SLOT_BITS = 12;
const MAX_LOAD = 0.7;

/**
 * From the hash of a key to the bundles that may hold it: an open-addressed table of four bytes a slot. It never
 * misses one. At ten million keys it names a bundle in vain about once in 200 times.
 */
export class BundleFinder {
  private readonly slots: Int32Array;
  private readonly shift: number;
  /** How many more keys it can take. */
  room: number;

  constructor(keys: number) {
    const bits = Math.max(Math.ceil(Math.log2(keys / MAX_LOAD)), FEWEST_SLOT_BITS);
    this.slots = new Int32Array(2 ** bits);
    this.shift = 32 - bits;
    this.room = Math.floor(this.slots.length * MAX_LOAD);
  }

  /** Bundles are numbered from 1. */
  add(hash: number, bundle: number): void {
    const { slots } = this;
    let place = hash >>> this.shift;
    while (slots[place] !== 0) place = (place + 1) & (slots.length - 1);
    slots[place] = (hash << NUMBER_BITS) | bundle;
    this.room--;
  }

  candidates(hash: number): Set<number> | undefined {
    const { slots } = this;
    let found: Set<number> | undefined;
    for (
      let place = hash >>> this.shift, slot;
      (slot = slots[place]);
      place = (place + 1) & (slots.length - 1)
    ) {
      if ((slot & ~MAX_BUNDLES) === hash << NUMBER_BITS) (found ??= new Set()).add(slot & MAX_BUNDLES);
    }
    return found;
  }
}
