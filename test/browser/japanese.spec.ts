import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { is } from '@seisan/kernel';
import { messageInJapanese, sentenceInJapanese } from '../../apps/console/src/wording/sentences';
import { faultInJapanese } from '../../apps/console/src/wording/set-forms';
import { fixedTextsUnder, kindsOfMessage } from './wanted-sentences';
import { wantedWords } from './wanted-words';

const wanted: Record<string, Set<string>> = { ...wantedWords(), messages: kindsOfMessage() };
for (const kind of wanted.messages) wanted.values.add(kind);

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
    ['summaries', 'parameters/timetable'],
    ['messages', 'trade-cancelled'],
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

  it('fills notices and alerts from figures that the rules give', () => {
    const blanks = Object.values(japanese('messages')).flatMap(
      (text) => text.match(/(?<=\{[#=?]?)\w+/g) ?? [],
    );
    expect(blanks.filter((name) => !wanted.fields.has(name))).toEqual([]);
  });

  it("has a set form for each sentence of a file's report", () => {
    const forms = Object.keys(japanese('sentences')).join('\n');
    const said = fixedTextsUnder(
      ...['jpx', 'publishers', 'statements'].map((each) => `libs/imports/src/${each}`),
    )
      .filter((text) => /\w+ \w+ \w+/.test(text))
      // These are the reason and the reference that go into the journal.
      .filter((text) => !text.startsWith('JPX '));
    expect(said).toContain('rows dated after');
    expect(said.filter((text) => !forms.includes(text))).toEqual([]);
  });

  it.each([
    [
      { kind: 'loss-charged', figures: { defaulter: 'ALPHA', amount: '-1250000', provisional: false } },
      'ALPHA の破綻による損失について、貴社の負担額が変わりました。1,250,000 円の減少です。',
    ],
    [
      {
        kind: 'novation-suspended',
        figures: { participant: 'ALPHA', qualifications: ['index', 'cash'], agencyOnly: true },
      },
      'ALPHA の債務引受け（指数、現物）を停止しました。対象は他社清算の分だけです。',
    ],
    [
      { kind: 'auction-extended', figures: { auction: 'AU-1', closesAt: '2025-04-03T10:00:00+09:00' } },
      'オークション AU-1 の入札締切を 2025-04-03 10:00 に延長しました。',
    ],
    [
      {
        kind: 'correction',
        text: 'The price of 7203 for 2025-04-01 has been corrected from 2500.5 to 2600. You lose ¥99500, and your open instructions have been revised.',
      },
      '7203 の 2025-04-01 の価格を 2,500.5 から 2,600 に訂正しました。貴社の支払は 99,500 円で、未了の決済指図に反映しました。',
    ],
  ])('words a notice (%#)', (notice, sentence) => {
    expect(messageInJapanese(notice)).toBe(sentence);
  });

  it('leaves a sentence that has no set form', () => {
    expect(sentenceInJapanese('The clock jumped from 08:00 to 09:00.')).toBeUndefined();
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
