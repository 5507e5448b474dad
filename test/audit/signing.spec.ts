import { createPublicKey, verify } from 'node:crypto';
import { copyFileSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readCheckpoints } from '@seisan/audit';
import { TestServer } from '@test/http';
import { commitsOf } from '@test/journals';
import { startNode, untilReadiness } from '@test/nodes';
import { closeAt, closeDay, market, trade } from '@test/orders';
import { scratchDirectory } from '@test/scratch';
import { STORES } from '@test/stores';
import Database from 'better-sqlite3';

const keyFileOf = ({ data }: { data: string }) => join(data, 'signing-key.pem');
const datesSigned = async ({ operator }: TestServer) =>
  (
    await operator.items('checkpoints', { minPosition: 1, asOf: (await operator.items('events')).length })
  ).map(({ date }) => date);

describe('a close', () => {
  it("is signed, before its reply, over the hash of its commit with the directory's key", async () => {
    const server = await TestServer.start();
    const { body } = await server.operator.send(closeDay('2025-04-01'), 'key');
    const { position, journal } = server.running!.ledger;
    expect(position).toBe(body.position + 2);

    const [checkpoint] = await server.operator.items('checkpoints', { minPosition: position });
    const { last, hash } = (await commitsOf(journal)).find(({ bytes }) =>
      Buffer.from(bytes).includes('DayClosed'),
    )!;
    const { ledgerId } = (await server.operator.get('/v1/ledger')).body;
    const text = Buffer.from(`seisan-close 1 ${ledgerId} 2025-04-01 ${last} ${hash}`);
    const key = createPublicKey(readFileSync(keyFileOf(server)));
    expect(verify(null, text, key, Buffer.from(checkpoint.signature, 'hex'))).toBe(true);
    expect(statSync(keyFileOf(server)).mode & 0o777).toBe(0o600);

    expect((await server.operator.send(closeDay('2025-04-01'), 'key')).body).toEqual(body);
    expect(server.running!.ledger.position).toBe(position);
  });

  it('is signed in a batch, and at the next start if a crash came between', async () => {
    const server = await TestServer.start();
    const commands = [closeDay('2025-04-01'), closeDay('2025-04-02')];
    const { position } = (await server.operator.post('/v1/batches', { commands })).body;
    expect(await datesSigned(server)).toEqual(['2025-04-01', '2025-04-02']);

    await server.stop();
    new Database(join(server.data, 'journal.db'))
      .exec(`DELETE FROM commits WHERE first > ${position}`)
      .close();
    await server.restartFromJournalAlone();
    expect(await datesSigned(server)).toEqual(['2025-04-01', '2025-04-02']);
  });

  it('is signed with a new key, recorded as such, when the old one is lost or unreadable', async () => {
    const server = await TestServer.start();
    await server.operator.run(
      market,
      trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 1, '35000'),
      closeAt({ FUT: '35000' }),
    );
    await server.stop();
    await server.resume();
    await server.operator.run(closeAt({ FUT: '35000' }));
    rmSync(keyFileOf(server));
    await server.operator.run(closeAt({ FUT: '35000' }));
    writeFileSync(keyFileOf(server), 'garbled');
    await server.operator.run(closeAt({ FUT: '35000' }));

    const minPosition = server.running!.ledger.position;
    const [first, same, second, third] = (await server.operator.items('checkpoints', { minPosition })).map(
      (each) => each.publicKey,
    );
    expect(same).toBe(first);
    expect(
      (await server.operator.items('events', { type: 'SigningKeyAdopted' })).map(({ data }) => data),
    ).toEqual([
      { publicKey: first },
      { publicKey: second, replaces: first },
      { publicKey: third, replaces: second },
    ]);
    expect(readdirSync(server.data).filter((name) => name.includes('unreadable'))).toHaveLength(1);
  });
});

describe.each(STORES.slice(1))('a standby that takes over on %s', (_name, newStore) => {
  it.each([
    ["the writer's key if it was given a copy", true],
    ['a key of its own otherwise', false],
  ])('signs the next close with %s', async (_key, hasCopy) => {
    const store = await newStore();
    const writer = await TestServer.start(store);
    await writer.operator.run(closeDay('2025-04-01'));
    const data = scratchDirectory();
    if (hasCopy) copyFileSync(keyFileOf(writer), keyFileOf({ data }));
    const standby = { watch: writer.url, afterMs: 1500 };
    const { http, ledger } = await startNode(writer.operator.token, { ...store, data, standby });

    await writer.stop();
    await untilReadiness(http, 200);
    await http.run(closeDay('2025-04-02'));

    const [before, after] = await http.items('checkpoints', { minPosition: ledger.position });
    expect([before.date, after.date]).toEqual(['2025-04-01', '2025-04-02']);
    expect(after.publicKey === before.publicKey).toBe(hasCopy);
    expect(await http.items('events', { type: 'SigningKeyAdopted' })).toHaveLength(hasCopy ? 1 : 2);
  });
});

describe('a file of checkpoints', () => {
  let file: string;
  let items: any[];
  const read = (content: string | Buffer) => {
    writeFileSync(file, content);
    return JSON.parse(JSON.stringify(readCheckpoints(file)));
  };

  beforeAll(async () => {
    const server = await TestServer.start();
    await server.operator.run(closeDay, closeDay);
    items = await server.operator.items('checkpoints', { minPosition: server.running!.ledger.position });
    file = join(server.data, 'kept.json');
  });

  it('may be JSON Lines, a page, an array or one item, however a shell saved it', () => {
    const lines = items.map((item) => `${JSON.stringify(item)}\r\n`).join('');
    for (const content of [
      lines,
      `\uFEFF${lines}`,
      Buffer.from(`\uFEFF${lines}`, 'utf16le'),
      JSON.stringify({ items }),
      JSON.stringify(items),
    ]) {
      expect(read(content)).toEqual(items);
    }
    expect(read(JSON.stringify(items[1], null, 2))).toEqual([items[1]]);
  });

  it('is refused if it is empty, malformed or altered', () => {
    expect(() => read('\n')).toThrow('holds no checkpoint');
    expect(() => read(`${JSON.stringify(items[0])}\n{"date`)).toThrow(/Checkpoint 2 .* is not JSON/);
    expect(() => read(JSON.stringify({ ...items[0], hash: 'x' }))).toThrow(/malformed: hash/);
    expect(() => read(JSON.stringify({ ...items[0], position: 1 }))).toThrow('does not match its signature');
  });
});
