import { japaneseFor } from './japanese';

/** Some of the server's English comes in a few set forms, each with its figures in the same places. */
type Forms = readonly (readonly [english: RegExp, japanese: string])[];

/** What is wrong with a field. */
const FAULTS: Forms = [
  [/^is required.*/, '必須です。'],
  [/^is not a known field$/, 'この項目は指定できません。'],
  [/^must be text of 1 to (\d+) characters.*/, '改行なしの $1 文字以内で入力してください。'],
  [/^must be one of (.*)/, '次のいずれかを指定してください: $1'],
  [/^must be a whole number from (\S+) to (\S+)$/, '$1 以上 $2 以下の整数を入力してください。'],
  [/^must be true or false$/, '「はい」か「いいえ」を指定してください。'],
  [/^must be a decimal string of zero or more.*/, '0 以上の数値を入力してください。'],
  [/^must be a decimal string above zero.*/, '0 より大きい数値を入力してください。'],
  [/^must be a decimal string from "(.*)" to "(.*)"$/, '$1 以上 $2 以下の数値を入力してください。'],
  [/^must be a decimal string.*/, '数値を入力してください。'],
  [/^must be a date such as "(.*?)".*/, '日付を $1 の形式で入力してください。'],
  [/^must be a time with its offset.*/, '日時を入力してください。'],
  [/^must be a list of (\d+) to (\d+) entries$/, '$1 件以上 $2 件以下で指定してください。'],
  [/^must not be before (\S+)$/, '$1 以降を指定してください。'],
  [/^must be .*such as "(.*?)".*/, '$1 のような形式で入力してください。'],
];

/** A missing price, or a lot in an auction. */
const DESCRIPTIONS: Forms = [
  [/^the final price of (\S+)$/, '$1 の最終清算数値'],
  [/^the close of (\S+)$/, '$1 の終値'],
  [/^The winner buys (\S+)\. A unit is one lot.*/, '落札者は $1 を入札価格で買います。1 口は 1 枚です。'],
  [/^The winner sells (\S+)\. A unit is one lot.*/, '落札者は $1 を入札価格で売ります。1 口は 1 枚です。'],
  [
    /^The winner takes delivery under (\S+)\. A unit.*/,
    '落札者は入札価格で $1 の受方となります。1 口は 1 枚です。',
  ],
  [
    /^The winner makes delivery under (\S+)\. A unit.*/,
    '落札者は入札価格で $1 の渡方となります。1 口は 1 枚です。',
  ],
  [
    /^A whole (\w+) portfolio, as marked.*/,
    '落札直前の締めで値洗いした $1 のポートフォリオ全体です。価格は落札者が受け取る円の金額です。',
  ],
  [
    /^A basket repo of (\S+) a unit, in which the winner lends.*/,
    '1 口 $1 の銘柄後決めレポで、落札者は資金の出し手です。年率（%）で入札してください。',
  ],
  [
    /^A basket repo of (\S+) a unit, in which the winner borrows.*/,
    '1 口 $1 の銘柄後決めレポで、落札者は資金の取り手です。年率（%）で入札してください。',
  ],
  [
    /^Obligations in (\S+) of the issues, with (\S+) of the risk.*/,
    '$1 銘柄の決済債務（リスクの割合 $2）です。1 口当たりの受取額を円で入札してください。支払う場合は負の値です。',
  ],
  [
    /^(\S+) of face value a unit, to collect.*/,
    '1 口は額面 $1 の受領です。額面 100 円当たりの受取額（経過利子込み）で入札してください。支払う場合は負の値です。',
  ],
  [
    /^(\S+) of face value a unit, to deliver.*/,
    '1 口は額面 $1 の引渡しです。額面 100 円当たりの受取額（経過利子込み）で入札してください。支払う場合は負の値です。',
  ],
];

function inJapanese(forms: Forms, text: string): string | undefined {
  const form = forms.find(([english]) => english.test(text));
  return form && text.replace(...form);
}

export function faultInJapanese(message: string): string {
  return inJapanese(FAULTS, message) ?? '入力内容が正しくありません。';
}

/** A malformed request's `detail`, which names each field before its fault. Nothing, unless all are in a set form. */
export function faultsInJapanese(detail: string): string | undefined {
  const faults = detail.split('; ').map((each) => {
    const [, field, message = ''] = /^(?:([a-z]\S*) )?((?:must|is) .*)$/.exec(each) ?? [];
    const fault = inJapanese(FAULTS, message);
    return fault && field ? `${japaneseFor(field, 'fields') ?? field}: ${fault}` : fault;
  });
  return faults.includes(undefined) ? undefined : faults.join('');
}

/** Any other text is given back as it is. */
export function descriptionInJapanese(text: string): string {
  return inJapanese(DESCRIPTIONS, text) ?? text;
}
