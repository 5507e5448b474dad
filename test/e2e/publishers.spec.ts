import { type Http, TestServer } from '@test/http';
import { admit, future, list } from '@test/orders';
import { upload } from '@test/uploads';
import { formatted, hidden, workbook } from '@test/workbooks';
import iconv from 'iconv-lite';

let server: TestServer;
let http: Http;

beforeAll(async () => {
  server = await TestServer.start();
  http = server.operator;
  await http.run(admit('ALPHA'), admit('BRAVO'), list(future));
});

const send = (path: string, file: string | Buffer, as = http) => upload(server, path, file, as);
const lines = (...rows: string[]) => rows.join('\r\n');
const historyOf = async (underlying: string) =>
  (await http.items('price-history', { underlying })).map(({ date, price }) => `${date} ${price}`);
const deposited = async (account: string) =>
  (await http.items('collateral', { account })).map(({ quantity }) => quantity);

describe('a workbook of trades', () => {
  const HEADER = ['tradeId', 'instrument', 'buyer', 'seller', 'quantity', 'price'];
  const terms = ['FUT', 'ALPHA-H', 'BRAVO-H'];

  it('is the same trades as its CSV, where a format pads the ids', async () => {
    await send('trades', lines(HEADER.join(), `000123,${terms.join()},2,35000`));
    const file = workbook({
      Sheet1: [HEADER, [formatted(123, '000000'), ...terms, formatted(2, '000000'), 35000]],
    });
    expect(await send('trades', file)).toMatchObject({ accepted: 0, repeated: 1 });
  });

  it('has its hidden rows counted', async () => {
    const file = workbook({
      Sheet1: [HEADER, ['T1', ...terms, 1, 35000], hidden(['T2', ...terms, 1, 35000])],
    });
    expect(await send('trades?dryRun=true', file)).toMatchObject({ accepted: 2, hidden: 1 });
  });
});

describe('a table in thousands of yen', () => {
  const row = 'ALPHA-H,証拠金,jpy,"50,000.5",R1';

  it.each([
    lines('預託明細', ',,,,（単位：千円）', '口座,目的,資産,金額,参照番号', row),
    lines('口座,目的,資産,金額（千円）,参照番号', row),
    lines('口座,目的,資産,金額,参照番号', ',,,千円,', row),
    lines('口座,目的,資産,金額,参照番号', row, '※ 金額は千円単位'),
    workbook({
      '預託（千円）': [
        ['口座', '目的', '資産', '金額'],
        ['ALPHA-H', '証拠金', 'JPY', 5],
      ],
    }),
  ])('is refused with its unit named, wherever it says so: %#', async (file) => {
    expect(await send('collateral', file)).toMatchObject({
      code: 'unreadable-file',
      detail: expect.stringMatching(/千円.*Give --unit for "金額.*1000 if/),
    });
    expect(await deposited('ALPHA-H')).toEqual([]);
  });

  it('is read once its sender states the unit, and its rejected rows still state it', async () => {
    const file = lines(
      'JPY thousands',
      'account,purpose,asset,amount,reference',
      row,
      'NOBODY-H,margin,円,7,R2',
    );
    const { rejectedCsv } = await send('collateral?unit=1000', file);
    expect(await deposited('ALPHA-H')).toEqual(['50000500']);

    const corrected = rejectedCsv.replaceAll('NOBODY-H', 'BRAVO-H');
    expect((await send('collateral', corrected)).detail).toContain('"amount (x1000)"');
    await send('collateral?unit=1000&quantityUnit=1', corrected);
    expect(await deposited('BRAVO-H')).toEqual(['7000']);
  });
});

describe('a history', () => {
  it.each([
    ['nikkei_stock_average_daily_jp.csv', 'データ日付,終値,始値', '"この資料は架空のものです。"', '101'],
    [
      'nikkei_stock_average_daily_en (1).csv',
      'Date of Data,Close,Open',
      '"Made up, and free to copy."',
      '102',
    ],
  ])("is read from Nikkei's %s", async (name, header, notice, close) => {
    const file = iconv.encode(lines(header, `"2025/03/31","${close}","99"`, notice), 'cp932');
    await send(`history?file=${encodeURIComponent(name)}`, file);
    expect(await historyOf('NK225')).toEqual([`2025-03-31 ${close}`]);
  });

  it.each([
    [
      '主要時系列統計データ表',
      '系列名称,平均,出来高',
      "データコード,FM01'STRDCLUCON,FM01'STRDCLUCV",
      '単位,年％,億円',
      '0.41',
    ],
    [
      'Main Time-series Statistics',
      'Name of time-series,Average,Volume',
      "Series code,FM01'STRDCLUCON,FM01'STRDCLUCV",
      'Unit,percent,100 million yen',
      '0.42',
    ],
  ])("is read from the Bank of Japan's %s", async (title, names, codes, units, rate) => {
    const top = [title, '2025/04/01 15:00,,', names, codes, units, '最終更新日,2025/04/01,2025/04/01'];
    await send(
      'history',
      iconv.encode(lines(...top, '2025/03/30,NA    ,NA    ', `2025/03/31,${rate},500`), 'cp932'),
    );
    expect(await historyOf('TONA')).toEqual([`2025-03-31 ${rate}`]);
  });

  it('is read from yfinance for each of its tickers', async () => {
    await send('history', lines('Price,Close,Open', 'Ticker,9001.T,9001.T', 'Date,,', '2025-03-31,10,9'));
    await send(
      'history',
      lines(
        'Price,Close,Close,Open,Open',
        'Ticker,9002.T,9003.T,9002.T,9003.T',
        'Date,,,,',
        '2025-03-31,20,30,1,1',
      ),
    );
    expect(await Promise.all(['9001', '9002', '9003'].map(historyOf))).toEqual([
      ['2025-03-31 10'],
      ['2025-03-31 20'],
      ['2025-03-31 30'],
    ]);
  });

  describe('across a split of five for one', () => {
    const file = lines(
      'Date,Close,AdjustmentClose',
      '2025-03-26,5000,1000',
      '2025-03-27,5100,1020',
      '2025-03-28,1010,1010',
    );

    it('follows the adjusted close', async () => {
      expect((await send('history?underlying=9004', file)).report[1]).toContain('"AdjustmentClose"');
      expect(await historyOf('9004')).toEqual(['2025-03-26 1000', '2025-03-27 1020', '2025-03-28 1010']);
    });

    it('stays in old shares if it is read only up to the day before', async () => {
      await send('history?underlying=9005&date=2025-03-27', file);
      expect(await historyOf('9005')).toEqual(['2025-03-26 5000', '2025-03-27 5100']);
    });

    it('warns of the jump in the raw close, and a dry run records none of it', async () => {
      const { report } = await send('history?underlying=9006&column=Close&dryRun=true', file);
      expect(report[1]).toContain('from 5100 to 1010 on 2025-03-28 looks like a split of about 5 for 1');
      expect(await historyOf('9006')).toEqual([]);
    });
  });

  it('is refused whole, and to a role that may not record it', async () => {
    expect(await send('history?underlying=X', 'date,close\n2025-03-31,abc')).toMatchObject({
      status: 400,
      code: 'unreadable-file',
    });
    expect(
      (await send('history?underlying=X', 'date,close', await http.as('participant', 'ALPHA'))).status,
    ).toBe(403);
  });
});

it("takes JPX's list of issues, and classes in Japanese", async () => {
  const issues = workbook({
    Sheet1: [
      ['日付', 'コード', '銘柄名', '市場・商品区分', '33業種区分'],
      [20250331, 9101, '架空海運', 'プライム（内国株式）', '海運業'],
      [20250331, '912A', '架空ＥＴＦ', 'ETF・ETN', '-'],
      [20250331, 9103, '架空投資法人', 'REIT・ベンチャーファンド・カントリーファンド・インフラファンド', '-'],
      [20250331, 9104, '架空外国', 'グロース（外国株式）', '-'],
    ],
  });
  await send('securities', issues);
  await send('securities', 'コード,名称,種類,償還日\nB1,架空債,地方債,2030/3/20');
  expect(
    (await http.items('securities')).map((each) => [each.instrument, each.class, each.tradingUnit]),
  ).toEqual([
    ['9101', 'share', 100],
    ['9103', 'fund', undefined],
    ['9104', 'share', undefined],
    ['912A', 'fund', undefined],
    ['B1', 'municipal', undefined],
  ]);
});

describe("JPX's prices", () => {
  const HEADER = 'Issue Code,Issue Name,Strike Price,Settlement Price,Underlying Price';
  const OLD = 'CAL_9990_250508_4000';

  it('are uploaded by a market, in a file of over 4 MiB, and its names are then taken in trades', async () => {
    const market = await http.as('market');
    const padding = `${','.repeat(60_000)}\n`.repeat(72);
    const first = await send('jpx-prices?list=true', `${HEADER}\n1,${OLD},4000,90,4000\n${padding}`, market);
    expect(first.report[0]).toBe('Read 1 rows for 2025-04-01: listed 1 series and priced 1.');
    const split = lines(HEADER, '1,CAL_9990_250508_2000A,2000,45,2000', `2,${OLD},4000,1,2000`);
    expect((await send('jpx-prices?list=true', split, market)).report.join()).toContain(
      'was not applied: The market role',
    );
    expect((await send('jpx-prices?list=true', split)).report.join()).toContain(
      'Applied a split of 9990, 2 for 1',
    );

    await http.run(
      ['CEDAR', 'DELTA'].map((firm) => admit(firm, { qualifications: ['cash', 'securities-options'] })),
    );
    const trades = ['CAL_9990_250508_2000A', OLD].map((name, n) => `S${n},${name},CEDAR-H,DELTA-H,1,45`);
    const { rejections } = await send(
      'trades',
      lines('tradeId,instrument,buyer,seller,quantity,price', ...trades),
      market,
    );
    expect(rejections).toMatchObject([
      { line: 3, detail: expect.stringContaining(`or ${OLD}_2 for the new one`) },
    ]);
    expect(await http.items('positions', { account: 'CEDAR-H' })).toMatchObject([
      { instrument: OLD, long: 1 },
    ]);
  });
});

it('takes final prices from a table, one for each underlying', async () => {
  const file = lines(
    'SQ日,指数,特別清算数値',
    '2025/4/1,日経225,"35,123.45"',
    '2025/4/1,GOLD,15000',
    '2025/4/1,GOLD,15001',
    '2025/4/2,TOPIX,2600',
  );
  expect((await send('final-prices', file)).rejections.map(({ line }: any) => line)).toEqual([4, 5]);
  expect(await http.items('final-prices')).toMatchObject([
    { underlying: 'GOLD', price: '15000' },
    { underlying: 'NK225', price: '35123.45' },
  ]);
});

it("takes the Cabinet Office's holidays, and says what they change", async () => {
  const days = '1/1 1/13 2/11 2/24 3/20 4/29 5/5 5/6 7/21 8/11 9/15 9/23 10/13 11/3 11/23 11/24 12/1'.split(
    ' ',
  );
  const { report, detail } = await send(
    'holidays',
    lines('国民の祝日・休日月日,国民の祝日・休日名称', ...days.map((day) => `2025/${day},休日`)),
  );
  expect(report ?? detail).toEqual([
    'Read 17 holidays, from 2025 to 2025.',
    '2025-12-01 (休日) is a holiday: the day is now closed.',
  ]);
});

describe('a cursor', () => {
  const second = async (query: string) => {
    const { next } = (await http.get('/v1/events?type=ParticipantAdmitted&limit=1')).body;
    return (await http.get(`/v1/${query}cursor=${next}`)).body;
  };

  it('keeps the filter of its first page, whether or not that is sent again', async () => {
    const rest = (await http.items('events', { type: 'ParticipantAdmitted' })).slice(1);
    expect((await second('events?')).items).toEqual(rest);
    expect((await second('events?type=ParticipantAdmitted&')).items).toEqual(rest);
  });

  it.each(['events?type=TradeNovated&', 'participants?'])('is refused with %s', async (query) => {
    expect((await second(query)).errors).toMatchObject([{ field: 'cursor' }]);
  });
});
