import { Unreadable } from '../unreadable';
import type { Grid, Line, Progress, Source } from './source';
import {
  type CellFormat,
  formatOf,
  GENERAL,
  numberAsShown,
  numberText,
  textAsShown,
} from './workbook-numbers';
import { type Attributes, visitPart } from './workbook-part';
import { damaged, Zip } from './zip';

const MAX_COLUMNS = 1024;
const MAX_SHEETS = 100;
const MAX_FORMATS = 100_000;

/** Cells refer to these by number, so they alone are held whole. */
const MAX_SHARED_TEXTS = 4_000_000;
const MAX_SHARED_CHARACTERS = 64 * 1024 * 1024;

interface Workbook {
  readonly zip: Zip;
  readonly texts: readonly string[];
  readonly styles: readonly CellFormat[];
  readonly from1904: boolean;
}

function* sharedTexts(zip: Zip): Generator<Progress, string[]> {
  const texts: string[] = [];
  let characters = 0;
  if (!zip.has('xl/sharedStrings.xml')) return texts;
  yield* visitPart(zip, 'xl/sharedStrings.xml', {
    close(name, text = '') {
      if (name !== 'si') return;
      characters += text.length;
      // Copied, since a slice would keep alive the whole piece of XML that it came from.
      if (texts.push(Buffer.from(text).toString()) > MAX_SHARED_TEXTS || characters > MAX_SHARED_CHARACTERS) {
        throw new Unreadable('This workbook holds too much text. Save it as CSV.');
      }
    },
  });
  return texts;
}

function* cellStyles(zip: Zip): Generator<Progress, CellFormat[]> {
  const styles: CellFormat[] = [];
  const codes = new Map<string | undefined, string | undefined>();
  let forCells = false;
  if (!zip.has('xl/styles.xml')) return styles;
  yield* visitPart(zip, 'xl/styles.xml', {
    open(name, { numFmtId, formatCode }) {
      if (name === 'numFmt') codes.set(numFmtId, formatCode);
      if (name === 'cellXfs') forCells = true;
      if (name === 'xf' && forCells) styles.push(formatOf(Number(numFmtId), codes.get(numFmtId)));
      if (styles.length + codes.size > MAX_FORMATS) throw damaged();
    },
    close(name) {
      if (name === 'cellXfs') forCells = false;
    },
  });
  return styles;
}

/** A cell's value, and how it is shown if its format adds to it. */
function readCell(
  { texts, styles, from1904 }: Workbook,
  { t: type = 'n', s: style }: Attributes,
  stored: string,
): [value: string, shown?: string] {
  const format = styles[Number(style ?? 0)] ?? GENERAL;
  if (stored === '') return [''];
  if (type === 'b') return [stored === '1' ? 'true' : 'false'];
  if (type === 'n') {
    const number = numberText(stored, format, from1904);
    return [number, numberAsShown(number, format)];
  }
  const text = type === 's' ? (texts[Number(stored)] ?? '#REF!') : stored;
  return [text, textAsShown(text, format)];
}

const isTrue = (flag: string | undefined): boolean => flag === '1' || flag === 'true';

/** `C7` is in column 2. */
function columnOf(reference: string): number {
  const letters = /^[A-Z]*/.exec(reference)?.[0] ?? '';
  return Array.from(letters).reduce((column, letter) => column * 26 + letter.charCodeAt(0) - 64, 0) - 1;
}

function* sheetLines(workbook: Workbook, part: string): Generator<Line | Progress> {
  const lines: Line[] = [];
  let number = 0;
  let column = -1;
  let cells: string[] = [];
  let shown: (string | undefined)[] | undefined;
  let isHidden = false;
  let cell: Attributes = {};
  let isFormula = false;
  const pieces = visitPart(workbook.zip, part, {
    open(name, attributes) {
      if (name === 'row') {
        [number, column, cells, shown] = [Number(attributes.r ?? number + 1), -1, [], undefined];
        isHidden = isTrue(attributes.hidden) || Number(attributes.ht) === 0;
      }
      if (name === 'f') isFormula = true;
      if (name !== 'c') return;
      [cell, isFormula] = [attributes, false];
      column = cell.r === undefined ? column + 1 : columnOf(cell.r);
    },
    close(name, inline, value) {
      if (name === 'row' && cells.length > 0) lines.push({ number, cells, shown, isHidden });
      if (name !== 'c') return;
      const stored = (cell.t === 'inlineStr' ? (inline ?? value) : (value ?? inline)) ?? '';
      const uncalculated = isFormula && stored === '' && cell.t !== 'str';
      const [text, asShown] = uncalculated ? ['#UNCALCULATED!'] : readCell(workbook, cell, stored);
      if (text === '') return;
      if (column < 0 || column >= MAX_COLUMNS) {
        throw new Unreadable(`Line ${number} has a value beyond column ${MAX_COLUMNS}.`);
      }
      while (cells.length < column) cells.push('');
      cells[column] = text;
      if (asShown !== undefined) (shown ??= [])[column] = asShown;
    },
  });
  for (const progress of pieces) {
    yield* lines.splice(0);
    yield progress;
  }
}

/** The sheets of an xlsx workbook that are not hidden. */
export function* workbookGrids(source: Source): Generator<Progress, Grid[]> {
  const zip = new Zip(source);
  const sheets: { sheet: string; relation?: string; part?: string }[] = [];
  let from1904 = false;
  yield* visitPart(zip, 'xl/workbook.xml', {
    open(name, attributes) {
      if (name === 'workbookPr') from1904 = isTrue(attributes.date1904);
      if (name !== 'sheet' || (attributes.state ?? 'visible') !== 'visible') return;
      const relation = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1];
      if (sheets.push({ sheet: attributes.name ?? '', relation }) > MAX_SHEETS) {
        throw new Unreadable(`A workbook can have at most ${MAX_SHEETS} sheets.`);
      }
    },
  });
  yield* visitPart(zip, 'xl/_rels/workbook.xml.rels', {
    open(_, { Id: id, Target: target = '' }) {
      const sheet = sheets.find(({ relation }) => relation === id);
      if (sheet) sheet.part = target.startsWith('/') ? target.slice(1) : `xl/${target}`;
    },
  });
  const workbook = { zip, from1904, texts: yield* sharedTexts(zip), styles: yield* cellStyles(zip) };
  return sheets.map(({ sheet, part = '' }) => ({ sheet, lines: () => sheetLines(workbook, part) }));
}
