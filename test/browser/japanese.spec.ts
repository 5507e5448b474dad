import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { is } from '@seisan/kernel';
import { faultInJapanese } from '../../apps/console/src/wording/set-forms';
import { wantedWords } from './wanted-words';

const wanted = wantedWords();

const japanese = (kind: string): Record<string, string> =>
  JSON.parse(readFileSync(join(__dirname, `../../apps/console/src/wording/ja/${kind}.json`), 'utf8'));

describe("the console's Japanese", () => {
  it.each([
    ['commands', 'give-up'],
    ['lists', 'margin-calls'],
    ['fields', 'valueDate'],
    ['values', 'partly-awarded'],
    ['events', 'TradeNovated'],
    ['refusals', 'price-missing'],
    ['phrases', 'Nothing is due.'],
  ])('has every entry that wording/ja/%s.json needs', (kind, example) => {
    const entries = japanese(kind);
    expect(wanted[kind]).toContain(example);
    expect([...wanted[kind]].filter((name) => !Object.hasOwn(entries, name))).toEqual([]);
  });

  it('has no phrase that the console has ceased to use, and keeps the blanks of each', () => {
    const blanksIn = (text: string) =>
      text
        .match(/\{\w+\}/g)
        ?.sort()
        .join();
    const phrases = Object.entries(japanese('phrases'));
    expect(phrases.filter(([english]) => !wanted.phrases.has(english))).toEqual([]);
    expect(phrases.filter(([english, text]) => blanksIn(english) !== blanksIn(text))).toEqual([]);
  });

  it.each([
    [is.integer(1, 500), '1 以上 500 以下の整数を入力してください。'],
    [is.text(64), '改行なしの 64 文字以内で入力してください。'],
    [is.positiveDecimal, '0 より大きい数値を入力してください。'],
    [is.unsignedDecimal, '0 以上の数値を入力してください。'],
    [is.decimalBetween('0', '100'), '0 以上 100 以下の数値を入力してください。'],
    [is.date, '日付を 2025-04-07 の形式で入力してください。'],
    [is.timeOfDay, '13:00 のような形式で入力してください。'],
    [is.listOf(is.date, 1, 20), '1 件以上 20 件以下で指定してください。'],
  ])('words what a field expects (%#)', ({ expects }, sentence) => {
    expect(faultInJapanese(`must be ${expects}`)).toBe(sentence);
  });
});
