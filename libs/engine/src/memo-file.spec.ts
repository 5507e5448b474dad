import type { Memo } from '@seisan/kernel';
import Database from 'better-sqlite3';
import { MemoFile, MEMOS_SCHEMA } from './memo-file';

const [MONDAY, TUESDAY] = ['2025-04-07', '2025-04-08'];

const block = (day: string, from: number, count = 1000, market = 'OSE'): Memo[] =>
  Array.from({ length: count }, (_, n) => ({
    day,
    key: `t ${from + n} ${market}`,
    value: [market, from + n],
    isFinal: true,
  }));

describe('memos that are filed many at once', () => {
  let db: Database.Database;
  let memos: MemoFile;
  beforeEach(() => {
    db = new Database(':memory:').exec(MEMOS_SCHEMA);
    memos = new MemoFile(db);
  });

  it('are each found as their number grows, and after a restart, and no others are', () => {
    for (let from = 0; from < 12_000; from += 1000) {
      expect(memos.get(MONDAY, `t ${from} OSE`)).toBeUndefined();
      memos.file(block(MONDAY, from));
    }
    for (const file of [memos, new MemoFile(db)]) {
      const found = Array.from({ length: 13_000 }, (_, id) => file.get(MONDAY, `t ${id} OSE`));
      expect(found).toEqual(found.map((_, id) => (id < 12_000 ? ['OSE', id] : undefined)));
      expect(file.get(MONDAY, 't 5 TSE')).toBeUndefined();
      expect(file.get(TUESDAY, 't 5 OSE')).toBeUndefined();
      expect(file.days()).toEqual([MONDAY]);
    }
    expect(db.prepare('SELECT count(*) FROM memos').pluck().get()).toBe(0);
  });

  it('are found by their first two words, in order among those filed singly', () => {
    memos.file([...block(MONDAY, 0, 50, 'TSE'), ...block(MONDAY, 0, 50, 'FSE'), ...block(TUESDAY, 0, 50)]);
    memos.file(block(MONDAY, 4, 1));
    expect(memos.startingWith(MONDAY, 't 4 ')).toEqual(['FSE', 'OSE', 'TSE'].map((market) => [market, 4]));
  });

  it('leave one that is not final free to be filed again', () => {
    memos.file([...block(MONDAY, 0), { day: MONDAY, key: 'p FUT 1', value: 'first' }]);
    memos.file([{ day: MONDAY, key: 'p FUT 1', value: 'second' }]);
    expect(memos.get(MONDAY, 'p FUT 1')).toBe('second');
  });

  it('are gone once rolled back, and can be filed again', () => {
    memos.file(block(MONDAY, 0));
    db.exec('BEGIN');
    memos.file(block(MONDAY, 1000));
    expect(memos.get(MONDAY, 't 1999 OSE')).toEqual(['OSE', 1999]);
    memos.dropUnwritten();
    db.exec('ROLLBACK');
    expect(memos.get(MONDAY, 't 1999 OSE')).toBeUndefined();
    memos.file(block(MONDAY, 1500));
    for (const file of [memos, new MemoFile(db)]) {
      expect([999, 1000, 1999].map((id) => file.startingWith(MONDAY, `t ${id} `).length)).toEqual([1, 0, 1]);
    }
  });

  it('expire with their day', () => {
    memos.file([...block(MONDAY, 0), ...block(TUESDAY, 0)]);
    memos.forgetBefore(TUESDAY);
    for (const file of [memos, new MemoFile(db)]) {
      expect([MONDAY, TUESDAY].map((day) => file.get(day, 't 7 OSE'))).toEqual([undefined, ['OSE', 7]]);
      expect(file.days()).toEqual([TUESDAY]);
    }
  });
});
