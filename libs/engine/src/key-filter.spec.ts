import { KeyFilter } from './key-filter';

describe('the key filter', () => {
  it.each([10, 100_000])('holds each of %i keys that were added, and few others', (length) => {
    const filter = new KeyFilter();
    const keys = (from: number) => Array.from({ length }, (_, n) => `t ${from + n} OSE`);
    for (const key of keys(0)) filter.add(key);
    expect(keys(0).filter((key) => !filter.mayHold(key))).toEqual([]);
    expect(keys(100_000).filter((key) => filter.mayHold(key)).length).toBeLessThan(length / 1000);
  });
});
