import { strToU8, zipSync } from 'fflate';

/** Text, a number, or a cell's own XML after its reference. */
export type Cell = string | number | { xml: string } | undefined;

export const dateCell = (serial: number, style = 1) => ({ xml: ` s="${style}"><v>${serial}</v>` });

/** Styles 4 and up, for `formatted`. */
const FORMATS = ['000000', '"T"0000\\-00', '#,##0"千円"', '#,##0,"千円"', '"T-"@', '#,##0'];

export const formatted = (value: number | string, format: string) => ({
  xml: ` s="${4 + FORMATS.indexOf(format)}"${typeof value === 'string' ? ' t="str"' : ''}><v>${value}</v>`,
});

/** A row that a filter hides. */
export const hidden = (cells: Cell[]): Cell[] => Object.assign(cells, { isHidden: true });

/** An xlsx file as Japanese Excel saves one: shared texts with their readings, and dates as styled numbers. */
export function workbook(sheets: Record<string, Cell[][]>, properties = ''): Buffer {
  const texts: string[] = [];
  const cellXml = (cell: Cell) => {
    if (typeof cell === 'string') return ` t="s"><v>${texts.push(cell) - 1}</v>`;
    return typeof cell === 'number' ? `><v>${cell}</v>` : cell!.xml;
  };
  const rowXml = (cells: Cell[], row: number) => {
    const filled = cells.map((cell, column) =>
      cell === undefined ? '' : `<c r="${String.fromCharCode(65 + column)}${row + 1}"${cellXml(cell)}</c>`,
    );
    return `<row r="${row + 1}"${'isHidden' in cells ? ' hidden="1"' : ''}>${filled.join('')}</row>`;
  };
  const names = Object.keys(sheets);
  const parts = {
    ...Object.fromEntries(
      names.map((name, n) => [
        `xl/worksheets/sheet${n}.xml`,
        `<worksheet><sheetData>${sheets[name].map(rowXml).join('')}</sheetData></worksheet>`,
      ]),
    ),
    'xl/workbook.xml': `<workbook><workbookPr ${properties}/><sheets>${names.map((name, n) => `<sheet name="${name}" r:id="r${n}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${names.map((_, n) => `<Relationship Id="r${n}" Target="worksheets/sheet${n}.xml"/>`).join('')}</Relationships>`,
    'xl/sharedStrings.xml': `<sst>${texts.map((text) => `<si><t>${text}</t><rPh><t>ヨミ</t></rPh></si>`).join('')}</sst>`,
    'xl/styles.xml':
      '<styleSheet><numFmts><numFmt numFmtId="176" formatCode="[$-411]ggge&quot;年&quot;m&quot;月&quot;d&quot;日&quot;"/>' +
      FORMATS.map(
        (code, n) => `<numFmt numFmtId="${180 + n}" formatCode="${code.replaceAll('"', '&quot;')}"/>`,
      ).join('') +
      '</numFmts>' +
      '<cellStyleXfs><xf numFmtId="0"/></cellStyleXfs>' +
      '<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="176"/><xf numFmtId="10"/>' +
      FORMATS.map((_, n) => `<xf numFmtId="${180 + n}"/>`).join('') +
      '</cellXfs></styleSheet>',
  };
  return Buffer.from(
    zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)]))),
  );
}
