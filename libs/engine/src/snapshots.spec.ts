import { join } from 'node:path';
import { recordingLog, scratchDirectory } from '@test/scratch';
import { Snapshots } from './snapshots';

describe('a snapshot that is written in pieces', () => {
  it('comes back whole, with what was shared still shared', async () => {
    const shared = { name: 'in both' };
    const large = (value: (n: number) => unknown) =>
      new Map(Array.from({ length: 300 }, (_, n) => [`key ${n}`, value(n)]));
    const state = {
      books: new Map([['long', large(() => large(String))]]),
      named: large(() => shared),
      shared,
    };
    const snapshots = new Snapshots<typeof state>(
      join(scratchDirectory(), 'snapshot.bin'),
      'code',
      recordingLog(),
    );
    await snapshots.save({ checkpoint: { first: 1, position: 1, hash: 'h' }, state });
    await snapshots.saved();

    const loaded = (await snapshots.load({ holds: async () => true } as any))!.state;
    const spelt = (value: unknown) =>
      JSON.stringify(value, (_, each) => (each.entries && !Array.isArray(each) ? [...each] : each));
    expect(spelt(loaded)).toBe(spelt(state));
    expect(loaded.named.get('key 7')).toBe(loaded.shared);
  });
});
