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
      // More than one piece holds, and more bytes than one write takes.
      open: new Map(
        Array.from({ length: 12_000 }, (_, n) => [n, { shared, text: '清算'.repeat(200 + (n % 3)) }]),
      ),
      lots: new Float64Array([1.5, -2]),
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
    expect(spelt(loaded) === spelt(state)).toBe(true);
    expect(loaded.named.get('key 7')).toBe(loaded.shared);
    expect(loaded.open.get(11_999)?.shared).toBe(loaded.shared);
    expect(loaded.lots.buffer.byteLength).toBe(16);
  });

  it('is only warned of when it cannot be written', async () => {
    const log = recordingLog();
    const snapshots = new Snapshots(join(scratchDirectory(), 'no such folder', 'snapshot.bin'), 'code', log);
    const state = Array.from({ length: 50_000 }, () => ({ text: 'x'.repeat(300) }));
    await snapshots.save({ checkpoint: { first: 1, position: 1, hash: 'h' }, state });
    await snapshots.saved();
    expect(log.lines).toMatchObject([{ facts: { err: { code: 'ENOENT' } } }]);
  });
});
