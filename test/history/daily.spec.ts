import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { verify, verifyOn } from '@seisan/audit';
import type { StoredCommit } from '@seisan/journal';
import { seisan } from '@test/cli';
import { TestServer } from '@test/http';
import { commitsOf, journalInMemory } from '@test/journals';
import { closeAt, market, trade } from '@test/orders';
import { scratchDirectory } from '@test/scratch';

const day = (id: string) => [trade(id, 'FUT', 'ALPHA-H', 'BRAVO-H', 1, '35000'), closeAt({ FUT: '35010' })];

let server: TestServer;
let commits: StoredCommit[];
let checkpoints: any[];

beforeAll(async () => {
  server = await TestServer.start();
  await server.operator.run(market, day('T1'), day('T2'));
  const { journal, position } = server.running!.ledger;
  commits = await commitsOf(journal);
  checkpoints = await server.operator.items('checkpoints', { minPosition: position });
});

describe('a verification that resumes', () => {
  const inNewFile = () => ({ file: join(scratchDirectory(), 'verified.bin'), fingerprint: 'code' });

  it('reads only what is new, wherever it last stopped, and gives the verdict of a full one', async () => {
    const [options, journal] = [inNewFile(), await journalInMemory()];
    const read = jest.spyOn(journal, 'read');
    for (const [index, commit] of commits.entries()) {
      await journal.append([commit]);
      const evidence = { checkpoints: checkpoints.filter(({ position }) => position <= commit.last) };
      const verdict = await verifyOn(journal, { ...options, ...evidence });
      expect(read).toHaveBeenLastCalledWith(commit.first - 1);
      expect(verdict).toEqual({
        ...(await verify(journal.read(0), evidence)),
        ok: true,
        resumedAt: commits[index - 1]?.last,
      });
    }
  });

  it('finds a journal cut short, another history, a false checkpoint and new damage', async () => {
    const [options, verified] = [inNewFile(), commits.slice(0, -1)];
    await verifyOn(await journalInMemory(verified), options);
    const problemOf = async (held: StoredCommit[], evidence = {}) =>
      ((await verifyOn(await journalInMemory(held), { ...options, ...evidence })) as any).problem;

    expect(await problemOf(commits.slice(0, -2))).toContain(
      `was last verified up to ${verified.at(-1)!.last}`,
    );
    expect(await problemOf(commits.map((commit) => ({ ...commit, hash: 'other' })))).toContain(
      'not the history',
    );
    expect(await problemOf(commits, { checkpoints: [{ ...checkpoints[0], hash: 'other' }] })).toContain(
      'checkpoint of 2025-04-01',
    );
    expect(await problemOf([...verified, { ...commits.at(-1)!, bytes: Buffer.from('{}') }])).toContain(
      'does not match its hash',
    );
    expect(await problemOf(commits, { keys: ['0'.repeat(64)] })).toContain(
      'close of 2025-04-01 is signed with the unknown key',
    );
    expect(await problemOf(commits)).toBeUndefined();
  });

  it('starts again after an upgrade, and never writes over a file that is not its own', async () => {
    const [options, journal] = [inNewFile(), await journalInMemory(commits)];
    await verifyOn(journal, options);
    expect(await verifyOn(journal, { ...options, fingerprint: 'newer' })).toMatchObject({
      ok: true,
      resumedAt: undefined,
    });
    writeFileSync(options.file, 'notes');
    await expect(verifyOn(journal, options)).rejects.toThrow('is not the record of a verification');
  });
});

describe('the daily commands', () => {
  const run = async (...args: string[]) => JSON.parse((await seisan(...args, '--data', server.data)).stdout);

  it('back up and verify only the new day, and read a past day with no replay', async () => {
    const to = join(scratchDirectory(), 'backup');
    const first = await run('backup', '--to', to, '--resume');
    await server.operator.run(day('T3'));
    expect(await run('backup', '--to', to, '--resume')).toMatchObject({
      ok: true,
      closes: 3,
      resumedAt: first.position,
    });
    const { position } = server.running!.ledger;
    expect(await run('verify', '--resume', join(to, 'verified.bin'))).toMatchObject({
      position,
      resumedAt: position,
    });
    expect(await run('replay', '--to', '2025-04-01', '--quick')).toEqual(
      await run('replay', '--to', '2025-04-01'),
    );
  });
});
