import type { Line } from './sources/source';
import { tidy } from './values';

/** Where a file says that its figures are in thousands, millions or the like. */
export interface StatedUnit {
  /** Such as `Line 2`. */
  readonly place: string;
  readonly text: string;
  /** What it multiplies a figure by. */
  readonly scale: number;
}

/** The scales that a sender may state. */
export const SCALES = [1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e12] as const;

const NOT_A_FIGURE = '(?<!(?<!(?:19|20)\\d)\\d\\s?|[一二三四五六七八九十百千万億])';
const COUNTED = '(?:円|米?ドル|株|口|枚)';
const CURRENCY = '(?:\\b(?:JPY|USD|yen)|[¥$])';

/** Each word for a unit, where no figure stands before it: "5億円" and "3 million" are amounts. */
function unitWords(japanese: string, english?: string, short?: string, ...more: string[]): RegExp {
  const forms = [
    `${NOT_A_FIGURE}${japanese}(?:${COUNTED}|単位)`,
    `単位\\s*:?\\s*${japanese}(?![万億])`,
    ...more,
  ];
  if (english) forms.push(`${NOT_A_FIGURE}\\b(?:${english})\\b`);
  if (short)
    forms.push(`${CURRENCY}[ ,]*(?:${short})\\b`, `${NOT_A_FIGURE}\\b(?:${short}) ?(?:JPY|USD|yen)\\b`);
  return new RegExp(forms.join('|'), 'iu');
}

/** `単位:1,000円`, `1000円単位`, `Unit: 1,000 yen` or `x1000`. */
const inFigures = (digits: string): string =>
  `(?:(?:単位|\\bunits?(?: of)?)\\s*:?\\s*(?:${CURRENCY} ?)?|(?<![a-z])[x×] ?)${digits}(?!,?\\d)|(?<![\\d,])${digits}${COUNTED}単位`;

/** Compound words first, since 千万 holds 万. */
const UNITS: readonly (readonly [scale: number, words: RegExp])[] = [
  [1e12, unitWords('兆', 'trillions?', 'tn', inFigures('1(?:,?000){4}'))],
  [1e9, unitWords('(?:十|10)億', 'billions?', 'bn|bil', inFigures('1(?:,?000){3}'))],
  [1e8, unitWords('億', '(?:100|hundred) millions?', undefined, inFigures('100(?:,?000){2}'))],
  [1e7, unitWords('千万', undefined, undefined, inFigures('10(?:,?000){2}'))],
  [1e6, unitWords('(?:百|100)万', 'millions?', 'mn|mm|mil|mio|m', inFigures('1(?:,?000){2}'))],
  [1e5, unitWords('十万', undefined, undefined, inFigures('100,?000'))],
  [1e4, unitWords('万', '(?:10|ten) thousands?', undefined, inFigures('10,?000'))],
  [1e3, unitWords('千', 'thousands?', "k|'?000s?", inFigures('1,?000'), "(?<![\\d,.])(?:['’]000s?|000s)\\b")],
  [1e2, unitWords('百', undefined, undefined, '(?<![a-z])[x×] ?100(?!,?\\d)')],
];

/** Longer text is prose, and is looked at only this far. */
const MAX_CHARACTERS = 300;

export function scaleIn(text: string): number | undefined {
  const start = text.slice(0, MAX_CHARACTERS);
  return UNITS.find(([, words]) => words.test(start))?.[0];
}

export function unitIn(place: string, texts: readonly string[]): StatedUnit | undefined {
  // A label may have a cell of its own, as in `単位,1000円`.
  for (const text of [...texts.map(tidy), texts.map(tidy).filter(Boolean).join(' ')]) {
    const scale = scaleIn(text);
    if (scale !== undefined) return { place, text: text.slice(0, 60), scale };
  }
  return undefined;
}

export function unitOnLine({ number, cells }: Pick<Line, 'number' | 'cells'>): StatedUnit | undefined {
  return unitIn(`Line ${number}`, cells);
}

const BRACKETED = /\s*[([]([^()[\]]{1,30})[)\]]$/;
const PLAIN_UNIT = /^(?:単位:?\s*)?(円|枚|株|口|%|yen|jpy|lots|shares)$/i;

/** `価格(円)` is 価格, and `金額(千円)` is 金額: the first changes no figure, and the second is a stated unit. */
export function withoutUnit(heading: string): string {
  const inside = BRACKETED.exec(heading)?.[1];
  return inside !== undefined && (PLAIN_UNIT.test(inside) || scaleIn(inside))
    ? heading.replace(BRACKETED, '')
    : heading;
}

/** A second line of the header that gives only units, such as `,,枚,千円`. */
export function isRowOfUnits(cells: readonly string[]): boolean {
  return cells.every((cell) => {
    if (cell === '') return true;
    if (cell.length > 30 || /^-|^[\w./:-]*\d[\w./:-]*$/.test(cell)) return false;
    const text = cell.replace(/^[([]|[)\]]$/g, '');
    return PLAIN_UNIT.test(text) || /^(単位|units?):?$/i.test(text) || scaleIn(text) !== undefined;
  });
}
