import { scaleIn } from './units';
import { tidy } from './values';

it.each([
  ['（単位：千円）', 1e3],
  ['単位 千株', 1e3],
  ['単位：１，０００円', 1e3],
  ['※金額は1000円単位', 1e3],
  ["JPY '000", 1e3],
  ['(in thousands of yen)', 1e3],
  ['KJPY', 1e3],
  ['amount (x1000)', 1e3],
  ['万円', 1e4],
  ['金額（百万円）', 1e6],
  ['単位：100万円', 1e6],
  ['JPY millions', 1e6],
  ['Deposits, 2025 millions of yen', 1e6],
  ['¥mn', 1e6],
  ['Unit: JPY 1,000,000', 1e6],
  ['単位：千万円', 1e7],
  ['億円', 1e8],
  ['十億円', 1e9],
  ['JPY bn', 1e9],
])('takes %s for a unit of %d', (text, scale) => expect(scaleIn(tidy(text))).toBe(scale));

it.each([
  '単位：円',
  '千葉支店 預託明細',
  '合計 5億円',
  '資本金三百万円以上',
  'Total: 3 million',
  'Total JPY 1,000',
  'JPY margin',
  'TOPIX 1000',
  '2025/04/01 15:00',
])('finds no unit in %s', (text) => expect(scaleIn(tidy(text))).toBeUndefined());
