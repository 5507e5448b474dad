import { Field, is, Optional } from '@seisan/kernel';
import { type Cell, dateCell, formatted, workbook } from '@test/workbooks';
import { strToU8, zipSync } from 'fflate';
import iconv from 'iconv-lite';
import { csvLine, readDailyCloses, RecordReader, sourceOf, streamTable } from '.';

class Sample {
  @Field(is.text(20_000)) id!: string;
  @Optional(is.signedDecimal) price?: string;
  @Optional(is.signedDecimal, 'Percent.') rate?: string;
  @Optional(is.integer(1, 1e9)) lots?: number;
  @Optional(is.date) date?: string;
  @Optional(is.instant) at?: string;
  @Optional(is.flag) flag?: boolean;
}

const reader = new RecordReader(Sample, {});
const rowsOf = (file: string | Buffer) =>
  [...streamTable(sourceOf(Buffer.from(file)), reader.columns)].filter((row) => typeof row !== 'number');
const recordsOf = (file: string | Buffer) => rowsOf(file).map((row) => reader.read(row));
const sheet = (column: string, cell: Cell, properties?: string) =>
  workbook(
    {
      Sheet1: [
        ['id', undefined, column],
        ['A', undefined, cell],
      ],
    },
    properties,
  );

describe('a value', () => {
  it.each<[string | Buffer, object]>([
    ['id,price\nA,"▲１，２３４．５０"', { price: '-1234.5' }],
    ['id,price\n（株）℃,3.5000E+04', { id: '（株）℃', price: '35000' }],
    ['id,lots\nA,"1,200枚"', { lots: 1200 }],
    ['id,at,flag\nA,R7.4.1 9:05,はい', { at: '2025-04-01T09:05:00+09:00', flag: true }],
    ['id,at,flag\nA,2025-04-01T00:05:00Z,FALSE', { at: '2025-04-01T00:05:00Z', flag: false }],
    ['{"id":"A","price":123456789012345678.25,"lots":null}', { price: '123456789012345678.25' }],
    [sheet('price', 0.1 + 0.2), { price: '0.3' }],
    [sheet('rate', { xml: ' s="3"><v>0.255</v>' }), { rate: '25.5' }],
    [sheet('date', dateCell(45748, 2)), { date: '2025-04-01' }],
    [sheet('date', dateCell(44286), 'date1904="1"'), { date: '2025-04-01' }],
    [sheet('at', dateCell(45748.375)), { at: '2025-04-01T09:00:00+09:00' }],
    [sheet('lots', { xml: '><f>1+2</f><v>3</v>' }), { lots: 3 }],
    [sheet('lots', { xml: ' t="inlineStr"><is><r><t>1</t></r><r><t>2</t></r></is>' }), { lots: 12 }],
    [sheet('lots', { xml: ' t="inlineStr"><v>2</v><is><t>2</t></is>' }), { lots: 2 }],
    [sheet('lots', { xml: ' t="inlineStr"><v>2</v>' }), { lots: 2 }],
    [sheet('lots', { xml: '><v>2</v><is><t>2</t></is>' }), { lots: 2 }],
    [sheet('lots', { xml: ' t="inlineStr"><is><t>1</t><rPh><r><t>イチ</t></r></rPh></is>' }), { lots: 1 }],
    [sheet('lots', formatted(12, '"T"0000\\-00')), { lots: 12 }],
    [sheet('price', formatted(50_000, '#,##0,"千円"')), { price: '50000' }],
  ])('is read as meant: %#', (file, values) => {
    expect(recordsOf(file)).toEqual([{ id: 'A', ...values }]);
  });

  it.each<[string | Buffer, string]>([
    ['id;price\nA;35.100', 'Line 2, column "price": "35.100" is ambiguous'],
    ['id,date\nA,04/01/2025', 'Line 2, column "date": "04/01/2025" is ambiguous'],
    ['id,price\nA,1.23457E+11', 'a spreadsheet may have rounded it'],
    ['id,price\nA,#N/A', "is a spreadsheet's error"],
    [iconv.encode('id\n架空証券', 'gbk'), 'it may be in another code page'],
    ['id,price\nA,5%', 'is not a number'],
    ['id,price,memo\nA,35,100,', 'Line 2 has more cells than the header'],
    ['{"id":"A"}\n{"id":', 'Line 2 is not valid JSON'],
    ['{"price":1}\n{"id":"A"}', 'Line 1, column "id": a value is required'],
    [sheet('price', { xml: '><f>1+2</f>' }), '"#UNCALCULATED!" is not a number'],
    [sheet('price', formatted(50, '#,##0"千円"')), '"50千円" is not a number'],
    [sheet('date', 45748), '"45748" is not a date'],
    [workbook({ Sheet1: [['id'], [1234567890123456]] }), 'a spreadsheet has rounded it'],
  ])('is refused, not guessed: %#', (file, message) => {
    expect(() => recordsOf(file)).toThrow(message);
  });
});

it.each([
  [123, '000000', '000123'],
  [12_345_678, '000000', '12345678'],
  [123, '"T"0000\\-00', 'T0001-23'],
  ['A7', '"T-"@', 'T-A7'],
  [1234, '#,##0', '1234'],
])('reads the id %s under the format %s as %s', (value, format, id) => {
  expect(recordsOf(workbook({ Sheet1: [['id'], [formatted(value, format)]] }))).toEqual([{ id }]);
});

describe('a file of many pieces', () => {
  it.each(['utf8', 'cp932', 'utf16'])(
    'keeps its characters, quoted line breaks and line numbers in %s',
    (encoding) => {
      const ids = Array.from({ length: 3000 }, (_, n) => `表${n}\n${'能'.repeat(n % 37)}終`);
      const text = ['id', ...ids.map((id) => `"${id}"`)].join('\n').replaceAll('\n', '\r\n');
      expect(rowsOf(iconv.encode(text, encoding)).map((row) => [row.line, row.text('id')])).toEqual(
        ids.map((id, n) => [3 + 2 * n, id]),
      );
    },
  );

  it('is CP932 even if only its last row shows it', () => {
    expect(
      rowsOf(iconv.encode(`id\n${`${'A'.repeat(99)}\n`.repeat(1000)}髙`, 'cp932'))
        .at(-1)!
        .text('id'),
    ).toBe('髙');
  });
});

describe('a workbook', () => {
  it("serves for a publisher's file too", () => {
    const file = workbook({ 指数: [['架空指数'], [], ['日付', '終値'], [dateCell(45352), 1234.5]] });
    expect(readDailyCloses(file).closes).toEqual([{ line: 4, date: '2024-03-01', price: '1234.5' }]);
  });

  it.each<[string, Buffer]>([
    ['both fit', workbook({ April: [['id'], ['A']], May: [['id'], ['B']] })],
    ['not an xlsx workbook', sheet('price', 1).subarray(0, 400)],
    ['not an xlsx workbook', Buffer.from(zipSync({ 'trades.csv': strToU8('id\nA') }))],
    ['unpacks to over 100 times its size', workbook({ Sheet1: [['id']] }, ' '.repeat(8 << 20))],
  ])('is refused: %s', (message, file) => {
    expect(() => rowsOf(file)).toThrow(message);
  });
});

it('writes CSV with numbers as numbers and no formula', () => {
  expect(csvLine(['-12.5', -3, '-1+1', ' =A1', '＠x', 'a;+1', 'a "b"', ['x'], undefined, false])).toBe(
    `-12.5,-3,'-1+1,' =A1,'＠x,"a;'+1","a ""b""","[""x""]",,false\r\n`,
  );
});
