import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DEFAULT_CATALOGUE } from '@seisan/clearing';
import { is } from '@seisan/kernel';
import { bookInJapanese } from '../../apps/console/src/wording/japanese';
import { NOTES } from '../../apps/console/src/wording/notes';
import {
  detailInJapanese,
  messageInJapanese,
  sentenceInJapanese,
} from '../../apps/console/src/wording/sentences';
import { faultInJapanese } from '../../apps/console/src/wording/set-forms';
import { STANDARD_ITEMS } from '../../libs/read-models/src/lists/reports/disclosure/items';
import { englishWordsOf } from './reading';
import { fixedTextsUnder, kindsOfMessage } from './wanted-sentences';
import { booksNamed, wantedWords } from './wanted-words';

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
    const forms = Object.keys({ ...japanese('sentences'), ...japanese('files') }).join('\n');
    const said = fixedTextsUnder(
      ...['jpx', 'publishers', 'statements'].map((each) => `libs/imports/src/${each}`),
    )
      .filter((text) => /\w+ \w+ \w+/.test(text))
      // These are the reason and the reference that go into the journal.
      .filter((text) => !text.startsWith('JPX '));
    expect(said).toContain('rows dated after');
    expect(said.filter((text) => !forms.includes(text))).toEqual([]);
  });

  it('has a set form for everything that a reader can find wrong with a file', () => {
    const forms = Object.keys(japanese('files')).join('\n');
    const said = fixedTextsUnder('libs/formats/src').filter((text) => /[a-z]+ [a-z]+ [a-z]+/.test(text));
    expect(said).toContain('not a day in the calendar');
    expect(said.filter((text) => !forms.includes(text))).toEqual([]);
  });

  it.each([
    ['"lots" is not a number such as 1234.5.', '「lots」は1234.5 のような数値ではありません。'],
    ['The row is not valid JSON.', 'JSON として正しくありません。'],
    ['a value is required.', '値が必要です。'],
    [
      '"0" is not valid: must be a whole number from 1 to 9.',
      '「0」は正しくありません。1 以上 9 以下の整数を入力してください。',
    ],
    ['quantity must be a whole number from 1 to 9', '数量: 1 以上 9 以下の整数を入力してください。'],
    [
      'Line 7, column "日付": "4/5/2025" is ambiguous: write it year first, as 2025-04-07.',
      '7 行目の「日付」列: 「4/5/2025」は月と日を区別できません。2025-04-07 のように年から書いてください。',
    ],
    [
      'No header row was found. It needs a column for "date" or "日付", and for "close".',
      '見出し行が見つかりません。次の列が必要です: 「date」または「日付」、「close」。',
    ],
    [
      'Line 2 states a unit: "千円". Give --unit for "金額": 1000 if the column is in that unit, or 1 if it is to be read as written.',
      '2 行目に単位「千円」の記載があります。「金額」列の単位を指定してください。その単位で書かれた列なら 1000、そのまま読むなら 1 です。',
    ],
    [
      'A line is longer than 65536 characters. The first 2000 rows were dealt with: mend the file and import it again.',
      '65,536 文字を超える行があります。先頭の 2,000 行は処理済みです。ファイルを修正して、もう一度取り込んでください。',
    ],
  ])('words what is wrong with a file (%#)', (detail, sentence) => {
    expect(detailInJapanese(detail)).toBe(sentence);
  });

  it.each([
    ['disclosure-items/title', STANDARD_ITEMS.map(({ title }) => title)],
    ['disclosure-items/text', STANDARD_ITEMS.flatMap(({ notHeld }) => notHeld ?? [])],
    ['disclosure-items/text', ['reserve JPY 50000000, specialCharge JPY 75942543']],
    ['products/name', DEFAULT_CATALOGUE.map(({ name }) => name)],
    ['products/source', DEFAULT_CATALOGUE.map(({ source }) => source)],
  ])('leaves no English in %s', (field, texts) => {
    expect(texts.length).toBeGreaterThan(0);
    const left = texts.map((text) => NOTES.get(field)!(text) ?? text);
    expect(left.filter((text) => englishWordsOf(text).length > 0)).toEqual([]);
  });

  it('names every book', () => {
    const books = booksNamed();
    expect(books).toEqual(expect.arrayContaining(['due', 'swap-fixed', 'loss-covered', 'jgb-otc-variation']));
    expect(books.filter((book) => !bookInJapanese(book))).toEqual([]);
    expect(['collateral:margin', 'dvp:2025-04-03'].map(bookInJapanese)).toEqual([
      '担保（証拠金）',
      'DVP 債務（2025-04-03）',
    ]);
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
