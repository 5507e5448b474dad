import iconv from 'iconv-lite';
import { readDailyCloses, readJpxPrices } from '.';

const closesIn = (text: string | Buffer, column?: string) =>
  readDailyCloses(Buffer.from(text), column).closes.map(({ date, price }) => `${date} ${price}`);

describe('daily closes', () => {
  const clean = 'date,close\n2024-03-01,1234.5\n2024-03-04,1250\n';

  it.each<[string, string | Buffer]>([
    ['clean', clean],
    ['with a byte-order mark and CRLF', `\uFEFF${clean.replaceAll('\n', '\r\n')}`],
    ['in UTF-16 with tabs', iconv.encode(clean.replaceAll(',', '\t'), 'utf16')],
    ['with semicolons', clean.replaceAll(',', ';')],
    [
      'in CP932 under a title',
      iconv.encode('架空指数,,\n日付,始値,終値\nR6.3.1,1,1234.5\n令和6年3月4日,1,1250\n', 'cp932'),
    ],
    [
      'newest first and padded',
      'Date,Time, Close \n2024/3/4,00:00:00, 1250.00\n\n,,\n2024/3/1,00:00:00, 1234.50\n',
    ],
    [
      'with timestamps',
      'timestamp,close\n2024-03-01 09:00:00+09:00,1234.5\n2024-03-04T15:00:00+09:00,1250\n',
    ],
    [
      'with separators and full-width digits',
      'date,close\n20240301,"1,234.5"\n２０２４－０３－０４,１２５０\n',
    ],
    ['in UTC', 'timestamp,close\n2024-03-01T06:00:00Z,1234.5\n2024-03-04T14:59:59Z,1250\n'],
    ['with a note at its foot', `${clean}※ A note,\n`],
    [
      'with a closing notice',
      `Date of Data,Close\n"2024/03/01","1234.5"\n"2024/03/04","1250"\n"This table is the publisher's, and may not be copied."`,
    ],
    ['with a closing notice in Japanese', `${clean}"この表は架空のものです。"\n`],
    ['headed by trading day', clean.replace('date', '取引日')],
    ['with no heading for its dates', clean.replace('date', '')],
    [
      'under three rows of header',
      'Price,Close,Open\nTicker,9999.T,9999.T\nDate,,\n2024-03-01,1234.5,1\n2024-03-04,1250,1',
    ],
    [
      'grouped by ticker',
      'Ticker,9999.T,9999.T\nPrice,Open,Close\nDate,,\n2024-03-01,1,1234.5\n2024-03-04,1,1250',
    ],
    [
      'under three rows that end in commas',
      'Price,Close,\nTicker,9999.T,\nDate,,\n2024-03-01,1234.5,\n2024-03-04,1250,',
    ],
    ['with an adjusted close', 'Date,Close,Adj Close\n2024-03-01,2469,1234.5\n2024-03-04,1250,1250'],
    ['with an empty column of adjusted closes', clean.replace('close', 'close,調整後終値')],
    ['with a row repeated', `${clean}2024-03-04,1250\n`],
  ])('reads a file %s', (_, file) => {
    expect(closesIn(file)).toEqual(['2024-03-01 1234.5', '2024-03-04 1250']);
  });

  it('reads one of several series, and counts the days it has no value for', () => {
    const file = Buffer.from('基準日,1年,10年\nH31.4.26,-0.16,-\nR1.5.7,-0.15,▲0.05\n');
    expect(readDailyCloses(file, '10年')).toEqual({
      closes: [{ line: 3, date: '2019-05-07', price: '-0.05' }],
      blanks: ['2019-04-26'],
      repeats: [],
      hidden: [],
    });
  });

  it.each([
    ['date,close\n03/04/2024,1\n', 'Line 2, column "date": "03/04/2024" is ambiguous'],
    ['date,close\n2024-02-30,1\n', 'Line 2, column "date": "2024-02-30" is not a day in the calendar'],
    ['date,close\n2024-03-04T15:00:00Z,1\n', 'is ambiguous: in Tokyo it is 2024-03-05'],
    ['date,close\n2024-03-04 20:00:00-04:00,1\n', 'is ambiguous: in Tokyo it is 2024-03-05'],
    ['date;close\n2024-03-01;1,234\n', 'Line 2, column "close": "1,234" is ambiguous'],
    ['date;close\n2024-03-01;1234,5\n', 'Line 2, column "close": "1234,5" is not a number'],
    ['date,close\n2024-03-01,1,234.5\n', "Line 2 has more values than the header's 2"],
    [
      'date,close\n2024-03-01,1\n2024-03-01,2\n',
      'Line 3, column "close": "2" is not the close that line 2 gives',
    ],
    ['date,close\nThis is no notice here,\n2024-03-01,1\n', 'Line 2, column "date"'],
    ['date,close\n2024-03-01,1\n2024-03-\n', 'Line 3, column "date"'],
    ['単位:千円\ndate,close\n2024-03-01,1\n', 'Line 1 states a unit: "単位:千円". Give --unit for "close"'],
    ['date,close,Close\n2024-03-01,1,2\n', 'two columns are headed "close"'],
    ['day,level\n2024-03-01,1\n', 'No header row was found'],
    ['PK\x03\x04', 'Save it as CSV'],
    ['date,close\n2024-03-01\0,1\n2024-03-04,2\n', 'This is not UTF-8, UTF-16 or CP932 text'],
  ])('refuses %j', (file, message) => {
    expect(() => closesIn(file)).toThrow(message);
  });
});

describe("JPX's settlement prices", () => {
  const header =
    'Issue Code,Issue Name,Put／Call,Contract Month,Strike Price,Settlement Price,Theoretical Price,' +
    'Underlying Price,Volatility ,Interest Rate,Days until Maturity,Underlying Name';
  const file = (...rows: string[]) =>
    iconv.encode(['"＊ A note, quoted",,', '＊ Another,,', header, ...rows].join('\r\n'), 'cp932');

  it('reads futures, options and rolling contracts', () => {
    const rows = readJpxPrices(
      file(
        '1,PUT_225_250612_30000,PUT,202506,30000,500,501,35000.5,25.5,0.6,73,Nikkei 225',
        '2,FUT_GLDD,,-,,14000,,,,,-,Gold',
      ),
    );
    expect(rows).toEqual([
      {
        line: 4,
        instrument: 'PUT_225_250612_30000',
        code: '1',
        contractMonth: '202506',
        style: 'option',
        product: '225',
        lastTradingDay: '2025-06-12',
        right: 'put',
        strike: '30000',
        price: '500',
        theoreticalPrice: '501',
        underlyingName: 'Nikkei 225',
        underlyingPrice: '35000.5',
        volatility: '25.5',
        rate: '0.6',
        daysToMaturity: 73,
      },
      {
        line: 5,
        instrument: 'FUT_GLDD',
        code: '2',
        style: 'future',
        product: 'GLDD',
        price: '14000',
        underlyingName: 'Gold',
      },
    ]);
  });

  it('names the line and column of a price that is not a number', () => {
    expect(() => readJpxPrices(file('1,FUT_225_250612,,202506,,35O00,,,,,73,Nikkei 225'))).toThrow(
      'Line 4, column "Settlement Price": "35O00" is not a number',
    );
  });
});
