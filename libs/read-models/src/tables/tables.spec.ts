import { add, compareText, type Posting, SeededDraws, sumOf } from '@seisan/kernel';
import Database from 'better-sqlite3';
import { SCHEMA } from '../catalogue';
import { Bookkeeper } from './bookkeeper';
import { Runs } from './runs';
import { EVERYONE } from './statements';
import { Tables } from './tables';

const OWNERS = ['A', 'A-H', 'B'];
const EVENTS = 3000;

const draws = new SeededDraws('tables');
const pick = <T>(items: T[]) => items[draws.between(0, items.length - 1)];

/** `events[n]` is at position n + 1. Small amounts on few balances, so that they often come back to zero. */
const events = Array.from({ length: EVENTS }, (): Posting[] => {
  const [asset, amount] = [pick(['JPY', 'X', 'X1']), pick(['1', '2', '0.5'])];
  const side = (sign: string): Posting => [pick(['due', 'due:1']), pick(OWNERS), asset, sign + amount];
  return [side(''), side('-')];
});

function emptyDatabase() {
  return new Database(':memory:').exec(SCHEMA);
}

/** Flushes, and starts again with nothing in memory, after every so many events. */
function project(every: number) {
  const db = emptyDatabase();
  for (let start = 0; start < EVENTS; start += every) {
    const { statements } = new Tables(db);
    const bookkeeper = new Bookkeeper(statements);
    events.slice(start, start + every).forEach((postings, n) => bookkeeper.post(start + n + 1, postings));
    statements.movements.flush();
  }
  return db;
}

function addedUp(owner: string, asOf: number) {
  const totals = new Map<string, string>();
  for (const [book, holder, asset, amount] of events.slice(0, asOf).flat()) {
    const key = `${owner} ${asset} ${book}`;
    if (owner === holder || owner === EVERYONE) totals.set(key, add(totals.get(key) ?? '0', amount));
  }
  return [...totals].filter(([, total]) => total !== '0').sort(([a], [b]) => compareText(a, b));
}

describe('balances', () => {
  const db = project(70);
  const { balances } = new Tables(db);
  const read = (...query: Parameters<typeof balances.of>) =>
    Array.from(balances.of(...query), ({ key, amount }) => [key, amount]);

  it('are the sums of their postings at any position, asked for in any order', () => {
    for (let run = 0; run < 60; run++) {
      const [owner, asOf] = [pick([...OWNERS, EVERYONE]), draws.between(0, EVENTS)];
      expect(read(owner, '', asOf)).toEqual(addedUp(owner, asOf));
    }
  });

  it('go on after a key, and can be had for one asset', () => {
    const all = addedUp('A-H', EVENTS);
    all.forEach(([key], place) => expect(read('A-H', key, EVENTS)).toEqual(all.slice(place + 1)));
    expect(read('A-H', 'A X due', EVENTS)).toEqual(all);
    expect(read('A', 'A-H JPY due', EVENTS)).toEqual([]);
    expect(read('A-H', '', EVENTS, 'X')).toEqual(all.filter(([key]) => key.includes(' X ')));
    expect([...balances.owners('A-H X due')]).toEqual(['A-H', 'B']);
  });

  it('have a step for each event that posted to them, across statements', () => {
    const name = { owner: 'B', asset: 'X', book: 'due' };
    let total = '0';
    const steps = events.flatMap((postings, n) => {
      const own = postings.filter(([book, owner, asset]) => book === 'due' && owner === 'B' && asset === 'X');
      const amount = sumOf(own.map((posting) => posting[3])).toFixed();
      return own.length === 0 ? [] : [{ position: n + 1, amount, total: (total = add(total, amount)) }];
    });
    expect([...balances.steps(name, 1000, 2900)]).toEqual(
      steps.filter(({ position }) => position > 1000 && position <= 2900),
    );
    expect([...balances.steps(name, 0, EVENTS)]).toEqual(steps);
    const zeros = steps.filter((step) => step.total === '0').map(({ position }) => position);
    expect(balances.lastZero(name, EVENTS, () => true)).toBe(zeros.at(-1));
    expect(balances.lastZero(name, EVENTS, (position) => position === zeros[0])).toBe(zeros[0]);
    expect(balances.lastZero(name, EVENTS, () => false)).toBe(0);
  });

  it('have the same statements however the events arrived', () => {
    const statementsIn = (each: Database.Database) => each.prepare('SELECT * FROM statements').all();
    expect(statementsIn(db).length).toBeGreaterThan(OWNERS.length);
    expect(statementsIn(project(EVENTS))).toEqual(statementsIn(db));
  });
});

describe('streams', () => {
  it('keep apart subjects that share a log, though one id starts another', () => {
    const { streams } = new Tables(emptyDatabase());
    streams.eventAt = (position) => ({ position }) as any;
    for (let position = 1; position <= 6000; position++) {
      streams.add(`trade:${position % 2000}`, position);
      if (position % 700 === 0 || position === 6000) streams.flush();
    }
    for (let id = 1; id < 200; id++) {
      const found = Array.from(streams.events([[`trade:${id}`]], 1, 6000), ({ position }) => position);
      expect(found).toEqual([id, id + 2000, id + 4000]);
    }
    expect([...streams.kinds()]).toEqual(['trade']);
  });
});

describe('a log', () => {
  it('is read to an end though a damaged run has lost its last newline', () => {
    const db = emptyDatabase();
    db.prepare("INSERT INTO movements VALUES ('A', 2, ?)").run('1 JPY due 5\n2 JPY due 7');
    const { statements } = new Tables(db);
    expect([...statements.movements.entries('A', 0, 2, 'JPY ')]).toEqual([[1, 'JPY due 5']]);
    expect(statements.at('A', 2).sheet).toEqual(['JPY due 5']);
  });

  it('keeps text that is not ASCII', () => {
    const logs = new Runs(emptyDatabase(), 'streams');
    const text = '清算é'.repeat(100);
    const line = logs.endOf('name').begin(7);
    line.addWord(text);
    line.endLine();
    logs.flush();
    expect([...logs.entries('name', 0, 7)]).toEqual([[7, text]]);
  });
});
