/** Japanese, and the short forms in use, for the values that a field may take. */
const WORDS: Readonly<Record<string, readonly (string | RegExp)[]>> = {
  true: ['yes', 'y', '1', 'はい', '有', 'あり'],
  false: ['no', 'n', '0', 'いいえ', '無', 'なし'],
  call: ['c', 'cal', 'コール'],
  put: ['p', 'プット'],
  margin: ['証拠金', '取引証拠金'],
  'clearing-fund': ['清算基金'],
  regular: ['普通', '普通取引'],
  'when-issued': ['発行日', '発行日取引'],
  own: ['自社', '自社清算'],
  agency: ['他社', '他社清算'],
  'securities-firm': ['証券会社', '金融商品取引業者'],
  'index-future': ['指数先物', '株価指数先物'],
  'index-option': ['指数オプション', '株価指数オプション'],
  'jgb-future': ['国債先物', '国債証券先物'],
  'jgb-future-option': ['国債先物オプション', '国債証券先物オプション'],
  'securities-option': ['有価証券オプション', '個別株オプション'],

  // JPX's list of issues gives a market section, such as プライム(内国株式) or Prime Market (Domestic).
  share: [
    ...['株式', '株券', '普通株式', '優先株式', '内国株式', '外国株式', '出資証券', 'stock', 'equity'],
    ...['PRO Market', 'Equity Contribution Securities', /[内外]国株式?\)$/, /\((domestic|foreign)\)$/i],
  ],
  fund: ['投資信託', '投資信託受益証券', '投資証券', '上場投資信託', /^(ETF|ETN|(J-)?REIT)s?(?![a-z])/i],
  'bond-fund': ['公社債投資信託', '公社債投信'],
  warrant: ['新株予約権証券', '新株予約権'],
  jgb: ['国債', '利付国債', '国債証券', '割引国債', '国庫短期証券'],
  'jgb-floating': ['変動利付国債'],
  'jgb-inflation-linked': ['物価連動国債'],
  'jgb-strip': ['分離元本振替国債', '分離利息振替国債', 'ストリップス債'],
  'government-guaranteed': ['政府保証債', '政府保証債券'],
  supranational: ['国際機関債'],
  municipal: ['地方債', '地方債証券'],
  special: ['特殊債', '特殊債券'],
  corporate: ['社債', '社債券', '普通社債'],
  'yen-foreign': ['円貨建外国債券', '円建外債', 'サムライ債'],
  convertible: ['転換社債', '転換社債型新株予約権付社債', '転換社債型新株予約権付社債券', 'CB'],
  exchangeable: ['交換社債', '交換社債券'],
  'us-treasury': ['米国債', '米国財務省証券'],
  'uk-gilt': ['英国債'],
  'german-government': ['ドイツ国債'],
  'french-government': ['フランス国債'],
};

/** Signs are kept, for they tell the rating A+ from A-. */
const loosely = (word: string): string => word.toLowerCase().replace(/[ _-](?!$)/g, '');

/** The one choice that the text is a word for, or else the text. */
export function readChoice(text: string, choices: readonly string[]): string {
  if (choices.includes(text)) return text;
  const fits = (word: string | RegExp): boolean =>
    typeof word === 'string' ? loosely(word) === loosely(text) : word.test(text);
  const fitting = choices.filter((choice) => [choice, ...(WORDS[choice] ?? [])].some(fits));
  return fitting.length === 1 ? (fitting[0] ?? text) : text;
}
