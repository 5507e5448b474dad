import { generateKeyPairSync } from 'node:crypto';
import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { codeFingerprint } from '@seisan/api';
import { publicKeyOf, signed, verify, type VerifyOptions } from '@seisan/audit';
import { type StoredCommit, withJournal } from '@seisan/journal';
import { Projector } from '@seisan/read-models';
import { TestServer } from '@test/http';
import { commitsOf, journalInMemory } from '@test/journals';
import { closeAt, deposit, market, trade } from '@test/orders';
import { scratchDirectory } from '@test/scratch';
import Database from 'better-sqlite3';
import { rewritten } from './forgery';

let server: TestServer;
let commits: StoredCommit[];
let events: any[];
let checkpoints: any[];
let whileRunning: unknown;

const positionOf = (type: string, nth = 0) => events.filter((event) => event.type === type)[nth].position;
const badAt = (firstBadPosition: number, problem: RegExp) => ({
  ok: false,
  firstBadPosition,
  problem: expect.stringMatching(problem),
});

function verifyDirectory(data: string) {
  const readModels = { files: [join(data, 'read-models.db')], fingerprint: codeFingerprint() };
  return withJournal({ file: join(data, 'journal.db') }, 'read', (journal) =>
    verify(journal.read(0), { readModels }),
  );
}

async function verifyCommits(those: StoredCommit[], options?: VerifyOptions) {
  return verify((await journalInMemory(those)).read(0), options);
}

/** Verifies a copy of the ledger's files, after some SQL has been run on one of them. */
function verifyAfter(file: string, sql: string) {
  const data = scratchDirectory();
  for (const each of ['journal.db', 'read-models.db'])
    copyFileSync(join(server.data, each), join(data, each));
  new Database(join(data, file)).exec(sql).close();
  return verifyDirectory(data);
}

beforeAll(async () => {
  server = await TestServer.start();
  await server.operator.run(
    [market, trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 3, '35000'), closeAt({ FUT: '35120' })],
    [
      deposit('ALPHA-H', '1000'),
      trade('T2', 'FUT', 'CEDAR-H', 'BRAVO-H', 1, '35000'),
      closeAt({ FUT: '35100' }),
    ],
  );
  events = await server.operator.items('events');
  checkpoints = await server.operator.items('checkpoints');
  commits = await commitsOf(server.running!.ledger.journal);
  whileRunning = await verifyDirectory(server.data);
  await server.stop();
  // Folds the write-ahead logs into the files, so that they can be copied.
  for (const file of ['journal.db', 'read-models.db'])
    new Database(join(server.data, file)).exec('PRAGMA wal_checkpoint').close();
});

describe('a whole ledger', () => {
  it('verifies while it runs', () => {
    expect(whileRunning).toMatchObject({
      ok: true,
      position: events.length,
      hash: commits.at(-1)!.hash,
      closes: 2,
      unsignedCloses: [],
      keys: [{ publicKey: checkpoints[0].publicKey, from: '2025-04-01' }],
      readModels: [{ position: events.length, status: 'equal' }],
    });
  });

  it('verifies with read models that lag, are of another release or are unreadable', async () => {
    const [lagging, junk] = ['lagging.db', 'junk.db'].map((name) => join(scratchDirectory(), name));
    const projector = await Projector.open(lagging, 'this', await journalInMemory());
    for (const commit of commits.slice(0, 8)) projector.project([commit]);
    projector.close();
    writeFileSync(junk, 'not a database, whatever its name');
    const files = [lagging, join(server.data, 'read-models.db'), junk];
    expect(await verifyCommits(commits, { readModels: { files, fingerprint: 'this' } })).toMatchObject({
      ok: true,
      readModels: [
        { status: 'equal', position: commits[7].last },
        { status: 'of another release' },
        { status: 'empty or unreadable' },
      ],
    });
  });
});

describe('a damaged journal', () => {
  it('is named at the commit with a flipped byte, whichever that is', async () => {
    for (const [index, commit] of commits.entries()) {
      const bytes = Buffer.from(commit.bytes);
      bytes[(index * 37) % bytes.length] ^= 1;
      expect(await verifyCommits(commits.with(index, { ...commit, bytes }))).toEqual(
        badAt(commit.first, /does not match its hash/),
      );
    }
  });

  it('is named at a deleted row', async () => {
    const position = positionOf('TradeNovated');
    expect(await verifyAfter('journal.db', `DELETE FROM commits WHERE first = ${position}`)).toEqual(
      badAt(position, /next commit starts at/),
    );
  });

  it('is named at the first of two rows that have changed places', async () => {
    const position = positionOf('InstrumentListed');
    const swap = `CREATE TEMP TABLE was AS SELECT * FROM commits;
      UPDATE commits SET (hash, bytes) = (SELECT hash, bytes FROM was WHERE was.first = ${2 * position + 1} - commits.first)
      WHERE first IN (${position}, ${position + 1})`;
    expect(await verifyAfter('journal.db', swap)).toEqual(badAt(position, /does not follow/));
  });

  it('is named where it was cut, if its read models have seen more', async () => {
    const { first } = commits.at(-1)!;
    expect(await verifyAfter('journal.db', `DELETE FROM commits WHERE first = ${first}`)).toEqual(
      badAt(first, /has seen it reach/),
    );
  });

  it('is not whole when empty', async () => {
    expect(await verifyCommits([])).toEqual(badAt(1, /empty/));
  });
});

describe('a journal whose hashes have been worked out again', () => {
  const forge = (type: string, change: (event: any) => void) =>
    rewritten(commits, (event) => event.type === type && change(event));

  it('fails at postings that do not balance', async () => {
    const forged = forge('TradeNovated', ({ postings }) => (postings[0][3] = '4'));
    expect(await verifyCommits(forged)).toEqual(badAt(positionOf('TradeNovated'), /do not balance in FUT/));
  });

  it.each([
    ['holds lots', 'TradeNovated', (postings: any) => (postings[1][1] = 'CCP'), /not flat.*FUT differ by 3/],
    [
      'has cash in transit',
      'PositionMarked',
      (postings: any) => ([postings[0][3], postings[1][3]] = ['-1', '1']),
      /not flat.*-2 of JPY/,
    ],
  ])('fails at a close where the clearing house %s', async (_, type, change, problem) => {
    const forged = forge(type, ({ postings }) => change(postings));
    expect(await verifyCommits(forged)).toEqual(badAt(positionOf('DayClosed'), problem));
  });

  it('fails at the signature of the next close', async () => {
    const forged = forge('CollateralDeposited', ({ data }) => (data.amount = '9'));
    expect(await verifyCommits(forged)).toEqual(badAt(positionOf('CloseSigned', 1), /another history/));
  });

  it('fails at a signature that is false', async () => {
    const forged = forge('CloseSigned', ({ data }) => (data.signature = checkpoints[1].signature));
    expect(await verifyCommits(forged)).toEqual(badAt(positionOf('CloseSigned'), /is false/));
  });
});

describe('evidence kept elsewhere', () => {
  /** The second day is altered, and its close signed again with the forger's own key. */
  function resigned() {
    const { privateKey } = generateKeyPairSync('ed25519');
    return rewritten(commits, (event, before) => {
      if (event.type === 'CollateralDeposited') event.data.amount = '9';
      if (event.type === 'SigningKeyAdopted') event.data.publicKey = publicKeyOf(privateKey);
      if (event.type !== 'CloseSigned') return;
      const { ledgerId, date, position } = event.data;
      event.data = signed(
        { ledgerId, date, position, hash: before.find(({ last }) => last === position)!.hash },
        privateKey,
      );
    });
  }

  it('agrees with the true journal', async () => {
    expect(await verifyCommits(commits, { checkpoints, keys: [checkpoints[0].publicKey] })).toMatchObject({
      ok: true,
      checkpoints: 2,
    });
  });

  it('catches a journal cut short, which alone looks whole', async () => {
    const cut = commits.filter(({ last }) => last < positionOf('TradeNovated', 1));
    expect(await verifyCommits(cut)).toMatchObject({ ok: true });
    expect(await verifyCommits(cut, { checkpoints })).toEqual(
      badAt(positionOf('TradeNovated', 1), /ends here/),
    );
  });

  it('catches a journal rewritten and signed with another key, which alone looks whole', async () => {
    const forged = resigned();
    expect(await verifyCommits(forged)).toMatchObject({ ok: true });
    expect(await verifyCommits(forged, { checkpoints })).toEqual(
      badAt(checkpoints[0].position + 1, /rewritten/),
    );
    expect(await verifyCommits(forged, { keys: [checkpoints[0].publicKey] })).toEqual(
      badAt(positionOf('CloseSigned'), /unknown key/),
    );
  });

  it('catches one stripped of its signatures, given the key', async () => {
    const stripped = rewritten(
      commits,
      (event) => event.type === 'CloseSigned' && (event.type = 'NothingChanged'),
    );
    expect(await verifyCommits(stripped)).toMatchObject({
      ok: true,
      unsignedCloses: ['2025-04-01', '2025-04-02'],
    });
    expect(await verifyCommits(stripped, { keys: [checkpoints[0].publicKey] })).toEqual(
      badAt(checkpoints[0].position, /not signed/),
    );
  });
});

describe('read models that differ from a replay', () => {
  it.each([
    ['PaymentInstructed', `UPDATE "view:settlement-instructions" SET item = replace(item, '360000', '1')`],
    ['PaymentInstructed', `DELETE FROM "view:settlement-instructions"`],
    [
      'CollateralDeposited',
      `UPDATE movements SET lines = replace(lines, 'collateral:margin ', 'collateral:margin 2') WHERE name = 'ALPHA-H'`,
    ],
    [
      'TradeNovated',
      `INSERT INTO statements SELECT name, CAST(lines AS INTEGER), '' FROM movements WHERE name = 'ALPHA-H' LIMIT 1`,
    ],
    ['TradeNovated', `UPDATE streams SET last = last - 1 WHERE name = '#type:TradeNovated'`],
    ['TradeNovated', `DELETE FROM streams WHERE name = '#type:TradeNovated'`],
    ['TradeNovated', `DELETE FROM trade_index`],
    ['TradeNovated', `UPDATE commits SET bytes = CAST(replace(CAST(bytes AS TEXT), '"T1"', '"T9"') AS BLOB)`],
  ])('are named at the %s behind: %s', async (type, sql) => {
    expect(await verifyAfter('read-models.db', sql)).toEqual(
      badAt(positionOf(type), /differs from a replay/),
    );
  });
});
