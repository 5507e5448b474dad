import { type Posting, SeededDraws } from '@seisan/kernel';
import Database from 'better-sqlite3';
import { SCHEMA } from '../catalogue';
import { Bookkeeper } from './bookkeeper';
import { Contents } from './contents';
import { Tables } from './tables';

/** Counts the statements that are run on it. */
function countingDatabase() {
  const counter = { statements: 0 };
  const db = new Database(':memory:', { verbose: () => void counter.statements++ }).exec(SCHEMA);
  const costOf = (work: () => unknown) => {
    const before = counter.statements;
    work();
    return counter.statements - before;
  };
  return { db, costOf };
}

describe('the contents of a log', () => {
  const draws = new SeededDraws('contents');
  const key = () => `K${draws.between(0, 3000)} `;
  /** Chapter n is of positions 10n + 1 to 10n + 10. Every seventh has more keys than a row holds. */
  const chapters = Array.from({ length: 150 }, (_, n) =>
    [...new Set(Array.from({ length: n % 7 ? 5 : 700 }, key))].sort(),
  );
  const contents = new Contents(countingDatabase().db, 'movements');
  chapters.forEach((keys, n) => contents.add('log', 10 * n + 10, keys));

  it('name just the stretches that have a key, and the end that has no chapter', () => {
    for (let run = 0; run < 200; run++) {
      const prefix = run % 2 ? key() : key().trim();
      const within = { after: draws.between(0, 700), last: draws.between(701, 1600) };
      const expected = [
        ...chapters.flatMap((keys, n) =>
          keys.some((each) => each.startsWith(prefix)) ? { after: 10 * n, last: 10 * n + 10 } : [],
        ),
        { after: 1500, last: Infinity },
      ]
        .map(({ after, last }) => ({
          after: Math.max(after, within.after),
          last: Math.min(last, within.last),
        }))
        .filter(({ after, last }) => after < last);
      expect([...contents.stretches('log', prefix, within)]).toEqual(expected);
      expect([...contents.stretches('log', prefix, within, 'backwards')]).toEqual(expected.reverse());
    }
  });

  it('give each key once, in order, from any key on', () => {
    const all = [...new Set([...chapters.flat(), 'K5x ', 'K6 '])].sort();
    for (const from of ['', 'K2', 'K599 ', 'L']) {
      expect([...contents.keys('log', from, 1500, ['K5x ', 'K6 '])]).toEqual(
        all.filter((each) => each >= from),
      );
    }
  });
});

describe('with ten times the history', () => {
  const busy = Array.from({ length: 250 }, (_, n): Posting[] => [
    ['long', 'A', `F${n}`, '1'],
    ['short', 'A', `F${n}`, '-1'],
  ]).flat();
  const rare = (amount: string): Posting[] => [['gold', 'A', 'RARE', amount]];
  const name = { owner: 'A', asset: 'RARE', book: 'gold' };

  /** The rare things happen at positions 3, 5 and 7. It starts again, with nothing in memory, every so many events. */
  function ledgerOf(events: number, restartEvery = events) {
    const { db, costOf } = countingDatabase();
    for (let start = 0; start < events; start += restartEvery) {
      const { statements, streams } = new Tables(db);
      const bookkeeper = new Bookkeeper(statements);
      for (let position = start + 1; position <= start + restartEvery; position++) {
        const amount = { 3: '2', 5: '-2', 7: '9' }[position];
        bookkeeper.post(position, amount ? rare(amount) : busy);
        if (amount) streams.add('instrument:RARE', position);
        for (let n = 0; n < 2000; n++) streams.add(`instrument:F${n}`, position);
        statements.movements.flush();
        streams.flush();
      }
    }
    const tables = new Tables(db);
    tables.streams.eventAt = (position) => ({ position }) as any;
    return { db, costOf, tables, events };
  }

  const [short, long] = [ledgerOf(34), ledgerOf(340)];

  it.each<[string, (tables: Tables, end: number) => unknown, unknown]>([
    [
      'a balance that seldom moves',
      ({ balances }, end) => Array.from(balances.steps(name, 0, end), ({ total }) => total),
      ['2', '0', '9'],
    ],
    ['when it was last empty', ({ balances }, end) => balances.lastZero(name, end, () => true), 5],
    ["an owner's last balance", ({ balances }, end) => [...balances.everHeld('A', 'A G', end)], [name]],
  ])('finding %s takes few more looks', (_, find, expected) => {
    const [few, many] = [short, long].map(({ tables, events, costOf }) =>
      costOf(() => expect(find(tables, events)).toEqual(expected)),
    );
    expect(many).toBeLessThan(2.5 * few);
  });

  it("an instrument's stream is found in the chapter that has it", () => {
    const found = long.tables.streams.events([['instrument:RARE']], 1, long.events);
    expect(Array.from(found, ({ position }) => position)).toEqual([3, 5, 7]);
    const all = long.tables.streams.events([['instrument:F7']], 8, long.events);
    expect([...all]).toHaveLength(long.events - 7);
  });

  it('chapters fall alike however often the projector restarts', () => {
    const restarted = ledgerOf(340, 170);
    for (const table of ['movements_keys', 'streams_keys']) {
      const rowsIn = ({ db }: typeof long) => db.prepare(`SELECT * FROM ${table} ORDER BY 1, 2, 3, 4`).all();
      expect(rowsIn(long).length).toBeGreaterThan(100);
      expect(rowsIn(restarted)).toEqual(rowsIn(long));
    }
  });
});
