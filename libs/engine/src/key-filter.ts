/** 16 MiB, which at ten million keys wrongly lets about one in a hundred through. */
const WORD_BITS = 22;

/** Up to this many keys are kept as they are, which spares a quiet day the 16 MiB. */
const MAX_FEW = 1000;

/** A Bloom filter with each key's bits in one word: it says for sure that a key was never added. */
export class KeyFilter {
  private readonly few = new Set<string>();
  private words?: Int32Array;
  private word = 0;
  private bits = 0;

  add(key: string): void {
    if (this.words) {
      this.locate(key);
      this.words[this.word] = (this.words[this.word] ?? 0) | this.bits;
    } else if (this.few.add(key).size > MAX_FEW) {
      this.words = new Int32Array(2 ** WORD_BITS);
      for (const each of this.few) this.add(each);
      this.few.clear();
    }
  }

  mayHold(key: string): boolean {
    if (!this.words) return this.few.size > 0 && this.few.has(key);
    this.locate(key);
    return ((this.words[this.word] ?? 0) & this.bits) === this.bits;
  }

  /** Two multiplicative hashes: one picks the word, and the other five bits in it. */
  private locate(key: string): void {
    let [a, b] = [1, 1];
    for (let place = 0; place < key.length; place++) {
      const code = key.charCodeAt(place);
      a = Math.imul(a ^ (a >>> 15) ^ code, 0x85ebca6b);
      b = Math.imul(b ^ (b >>> 13) ^ code, 0xc2b2ae35);
    }
    this.word = a >>> (32 - WORD_BITS);
    this.bits =
      (1 << (b >>> 27)) | (1 << (b >>> 22)) | (1 << (b >>> 17)) | (1 << (b >>> 12)) | (1 << (b >>> 7));
  }
}
