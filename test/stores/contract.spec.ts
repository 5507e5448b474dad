import { join } from 'node:path';
import {
  copyJournal,
  EMPTY_JOURNAL,
  headAfter,
  type JournalLocation,
  MAX_COMMIT_BYTES,
  WriterFenced,
} from '@seisan/journal';
import { eventually } from '@test/eventually';
import { scratchDirectory } from '@test/scratch';
import { chain, following, line, opened, plain, readAll, STORES } from '@test/stores';

const inSqlite = () => ({ file: join(scratchDirectory(), 'journal.db') });

describe.each(STORES)('a journal in %s', (_name, newStore) => {
  async function empty() {
    const { eventstore, stream } = await newStore();
    const location: JournalLocation = eventstore ? { eventstore, stream } : inSqlite();
    return { location, journal: opened(location) };
  }

  it('starts empty', async () => {
    const { journal } = await empty();
    expect(await journal.head()).toEqual(EMPTY_JOURNAL);
    expect(await readAll(journal)).toEqual([]);
    expect(await journal.commitAt(1)).toBeUndefined();
  });

  it('gives another connection what was appended, from the end of any commit', async () => {
    const { journal, location } = await empty();
    const commits = chain([1, 3, 2]);
    await journal.append(commits.slice(0, 1));
    await journal.append(commits.slice(1));
    const reader = opened(location, 'read');
    expect(await reader.head()).toEqual({ position: 6, hash: commits[2].hash });
    for (const [index, after] of [0, 1, 4, 6].entries()) {
      expect(await readAll(reader, after)).toEqual(plain(commits.slice(index)));
    }
    await expect(reader.append(chain([1], commits))).rejects.toMatchObject({
      message: expect.stringContaining('readonly'),
    });
  });

  it('finds a commit by its first position, and by no other', async () => {
    const { journal } = await empty();
    const commits = chain([1, 3]);
    await journal.append(commits);
    const found = await Promise.all([1, 2, 3, 4, 5].map((first) => journal.commitAt(first)));
    expect(plain(found)).toEqual(plain([...commits, undefined, undefined, undefined]));
  });

  it('knows which ends of commits it holds, and is left as it was by a probe', async () => {
    const { journal, location } = await empty();
    const commits = chain([1, 3]);
    await journal.append(commits);
    const reader = opened(location, 'read');
    const heads = [...commits, ...chain([1, 3, 1])].map(headAfter);
    expect(await Promise.all(heads.map((head) => reader.holds(head)))).toEqual([
      true,
      true,
      false,
      false,
      false,
    ]);
    await journal.probe('access');
    await journal.probe('commit');
    expect([await journal.hazards(), await readAll(journal)]).toEqual([[], plain(commits)]);
  });

  it('keeps the very bytes, which parsing and writing the JSON again would change', async () => {
    const { journal } = await empty();
    const odd =
      '{ "version":1, "type":"Noted", "data":{"2":1.50,"1":12345678901234567890,"名":"\\u6e05算"} }';
    const commits = chain([[odd, line(',"header":')]]);
    await journal.append(commits);
    expect(await readAll(journal)).toEqual(plain(commits));
  });

  it('takes the same commits again without doubling them, whether all or only the first were there', async () => {
    const { journal } = await empty();
    const commits = chain([2, 1, 2, 1]);
    for (const count of [2, 2, 4, 1, 4]) await journal.append(commits.slice(0, count));
    await journal.append(commits.slice(1, 3));
    expect(await readAll(journal)).toEqual(plain(commits));
  });

  it('fences off other commits for a place that is taken, and commits that would leave a gap', async () => {
    const { journal } = await empty();
    const commits = chain([2, 2]);
    await journal.append(commits);
    for (const rival of [chain([2]), chain([2], commits.slice(0, 1)), chain([1, 1], commits).slice(1)]) {
      await expect(journal.append(rival)).rejects.toThrow(WriterFenced);
    }
    expect(await readAll(journal)).toEqual(plain(commits));
  });

  it('lets just one of several racing writers through', async () => {
    const { journal, location } = await empty();
    const rivals = [1, 2, 3, 4].map(() => chain([3]));
    const results = await Promise.allSettled(rivals.map((commits) => opened(location).append(commits)));
    const winners = rivals.filter((_, index) => results[index].status === 'fulfilled');
    expect(winners).toHaveLength(1);
    expect(await readAll(journal)).toEqual(plain(winners[0]));
  });

  it('holds commits of the largest size, of one event or thousands, over several pages', async () => {
    const { journal } = await empty();
    const room = MAX_COMMIT_BYTES - 300;
    const tiny = Array<string>(Math.floor(room / (line({}).length + 1))).fill(line({}));
    const commits = chain([1, tiny, ...Array(9).fill([line('x'.repeat(room - 50))]), 2]);
    await journal.append(commits);
    expect(await readAll(journal)).toEqual(plain(commits));
    expect(plain([await journal.commitAt(2)])).toEqual(plain([commits[1]]));
  });

  it('is followed from empty or from a checkpoint, each commit once, until told to stop', async () => {
    const { journal, location } = await empty();
    const commits = chain([1, 3, 2, 1]);
    const fromStart = following(opened(location, 'read'));
    await journal.append(commits.slice(0, 2));
    const fromCheckpoint = following(opened(location, 'read'), 1);
    for (const commit of commits.slice(2)) await journal.append([commit]);
    await eventually(() => expect(fromStart.seen()).toEqual(plain(commits)));
    await eventually(() => expect(fromCheckpoint.seen()).toEqual(plain(commits.slice(1))));
    await Promise.all([fromStart.stop(), fromCheckpoint.stop()]);
  });

  it('is copied in, in two goes, and out again with the same hashes', async () => {
    const [{ journal }, source, back] = [await empty(), opened(inSqlite()), opened(inSqlite())];
    const commits = chain([2, 3, 1]);
    await source.append(commits);
    await journal.append(commits.slice(0, 1));
    expect(await copyJournal(source, journal)).toEqual({ head: headAfter(commits[2]), events: 4 });
    expect((await copyJournal(source, journal)).events).toBe(0);
    await copyJournal(journal, back);
    expect(await readAll(back)).toEqual(plain(commits));
  });

  it('is not copied over by a shorter or a longer ledger of another history, or by a broken chain', async () => {
    const { journal } = await empty();
    const own = chain([2, 2]);
    await journal.append(own);
    const unchained = chain([4, 1]).slice(1);
    for (const [commits, problem] of [
      [chain([2]), 'differ'],
      [chain([2, 2, 2]), 'differ'],
      [[...own, ...unchained], 'damaged at position 5'],
    ] as const) {
      const source = opened(inSqlite());
      await source.append(commits);
      await expect(copyJournal(source, journal)).rejects.toThrow(problem);
    }
    expect(await readAll(journal)).toEqual(plain(own));
  });
});
