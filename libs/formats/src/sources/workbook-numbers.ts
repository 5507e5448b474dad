import { scaleIn } from '../units';

/** What a cell's format makes of the value that it holds. */
export interface CellFormat {
  readonly shows: 'number' | 'date' | 'percent';
  /** For a format of digits and fixed text, such as `000000` or `"T"0000`: its parts, with the fixed ones quoted. */
  readonly mask?: readonly string[];
  /** Text shown after a figure that multiplies it, as in `#,##0"千円"`. */
  readonly unit?: string;
}

export const GENERAL: CellFormat = { shows: 'number' };

const DIGITS_KEPT = 15;
const SECONDS_A_DAY = 86_400;

/** ECMA-376 part 1, 18.8.30. Those from 27 are East Asian, with the eras among them. */
const BUILT_IN_DATES: readonly (readonly [number, number])[] = [
  [14, 22],
  [27, 36],
  [45, 47],
  [50, 58],
];

const isFixed = (part: string): boolean => part.startsWith('"');
const isDigit = (part: string): boolean => part === '0' || part === '#';

/** The format for positive numbers, without its colours and padding. */
function partsOf(code: string): string[] {
  const tokens: string[] = code.match(/"[^"]*"|\[[^\]]*\]|[\\_*].|General|./gisu) ?? [];
  const end = tokens.indexOf(';');
  return tokens.slice(0, end < 0 ? undefined : end).flatMap((token) => {
    if (/^[[_*]/.test(token)) return [];
    if (token.length > 1 && !/^["\\]/.test(token)) return ['#'];
    return /^[0#?.,@]$/.test(token) ? [token] : [`"${token.replace(/^\\|"/g, '')}`];
  });
}

export function formatOf(formatId: number, fullCode: string | undefined): CellFormat {
  if (fullCode === undefined) {
    if (formatId === 9 || formatId === 10) return { shows: 'percent' };
    if (formatId === 2) return formatOf(formatId, '0.00');
    return BUILT_IN_DATES.some(([first, last]) => first <= formatId && formatId <= last)
      ? { shows: 'date' }
      : GENERAL;
  }
  const code = fullCode.slice(0, 255);
  const symbols = code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, '');
  if (symbols.includes('%')) return { shows: 'percent' };
  if (/[ymdh]/i.test(symbols)) return { shows: 'date' };

  const parts = partsOf(code);
  const fixedText = parts.flatMap((part) => (isFixed(part) ? part.slice(1) : [])).join('');
  // A comma after the last digit divides what is shown by a thousand, and then the value held is the true one.
  const isDivided = parts.lastIndexOf(',') > parts.findLastIndex(isDigit);
  const isMask = !/[,?]|E[+-]/i.test(symbols);
  return {
    shows: 'number',
    mask: isMask ? parts : undefined,
    unit: !isDivided && scaleIn(fixedText) ? fixedText : undefined,
  };
}

function dateText(serial: number, from1904: boolean): string {
  const epochMs = from1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);
  const moment = new Date(epochMs + Math.round(serial * SECONDS_A_DAY) * 1000);
  if (Number.isNaN(moment.getTime())) return String(serial);
  return moment.toISOString().slice(0, 19).replace('T00:00:00', '').replace('T', ' ');
}

/** To the 15 digits that Excel shows, so that a sum stored as 0.30000000000000004 is 0.3. */
export function numberText(stored: string, { shows, unit = '' }: CellFormat, from1904: boolean): string {
  const value = Number(stored);
  if (stored === '' || !Number.isFinite(value)) return stored;
  if (shows === 'date') return dateText(value, from1904);
  if (shows === 'percent') return `${Number((value * 100).toPrecision(DIGITS_KEPT))}%`;
  const kept = Number(value.toPrecision(DIGITS_KEPT));
  // A longer number has lost its last digits, and must not pass for an id.
  return (Math.abs(kept) < 10 ** DIGITS_KEPT ? String(kept) : kept.toExponential()) + unit;
}

/** A whole number as its format shows it: 123 under `"T"000000` is T000123. Digits fill the mask from the right. */
export function numberAsShown(number: string, { mask }: CellFormat): string | undefined {
  if (!mask?.some(isDigit) || !/^\d+$/.test(number)) return undefined;
  const point = mask.includes('.') ? mask.indexOf('.') : mask.length;
  const first = mask.findIndex(isDigit);
  const digits = Array.from(number);
  return mask.reduceRight((shown, part, place) => {
    if (isFixed(part)) return part.slice(1) + shown;
    const filler = part === '#' ? '' : part;
    if (place >= point) return filler + shown;
    return ((place === first ? digits.join('') : digits.pop()) || filler) + shown;
  }, '');
}

/** Text under a format such as `"T-"@`. */
export function textAsShown(text: string, { mask }: CellFormat): string | undefined {
  return mask?.includes('@') ? mask.map((part) => (part === '@' ? text : part.slice(1))).join('') : undefined;
}
