import { Http, TestServer } from '@test/http';
import { admit, closeAt, future, list } from '@test/orders';
import { upload as uploadTo } from '@test/uploads';
import { dateCell, workbook } from '@test/workbooks';
import iconv from 'iconv-lite';

let server: TestServer;
let http: Http;

beforeAll(async () => {
  server = await TestServer.start();
  http = server.operator;
  await http.run(admit('ALPHA'), admit('BRAVO'), list(future));
});

const upload = (path: string, file: string | Buffer, as = http) => uploadTo(server, path, file, as);

const recorded = async (type: string) => (await http.items('events', { type })).map(({ data }) => data);

const HEADER = 'tradeId,instrument,buyer,seller,quantity,price\n';

describe('a file of trades', () => {
  const japanese =
    '約定一覧\r\n\r\n約定番号,約定日,銘柄,買方,売方,数量,価格（円）,備考\r\nT1,令和7年4月1日,FUT,ALPHA-H,BRAVO-H,２,"35,000",髙\r\n';

  it('records nothing in a dry run', async () => {
    expect(await upload('trades?dryRun=true', japanese)).toMatchObject({
      accepted: 1,
      unreadColumns: ['備考'],
    });
    expect(await recorded('TradeNovated')).toEqual([]);
  });

  it('is novated once, however it is saved and whoever sends it', async () => {
    expect(await upload('trades', iconv.encode(japanese, 'cp932'))).toMatchObject({ accepted: 1 });
    const market = await http.as('market');
    for (const file of [
      iconv.encode(
        'Trade ID\tINSTRUMENT\tbuyer\tseller\tQty\tprice\nT1\tFUT\tALPHA-H\tBRAVO-H\t2\t35000.0',
        'utf16',
      ),
      '{"tradeId":"T1","instrument":"FUT","buyer":"ALPHA-H","seller":"BRAVO-H","quantity":2,"price":35000}',
      workbook({
        表紙: [['約定一覧']],
        約定: [
          ['約定番号', '約定日', '銘柄', '買方', '売方', '数量', '価格'],
          ['T1', dateCell(45748), 'FUT', 'ALPHA-H', 'BRAVO-H', 2, 35000],
        ],
      }),
    ]) {
      expect(await upload('trades', file, market)).toMatchObject({ rows: 1, repeated: 1 });
    }
    expect(await recorded('TradeNovated')).toMatchObject([{ tradeId: 'T1', quantity: 2, price: '35000' }]);
  });

  it('has each bad row rejected alone, into a file that cannot run and doubles nothing', async () => {
    const rows = [
      'T1,FUT,ALPHA-H,BRAVO-H,3,35000',
      'T2,FUT,ALPHA-H,BRAVO-H,1,35,000',
      'T3,FUT,ALPHA-H,BRAVO-H,1.5,35000',
      'T4,FUT,=1+1,BRAVO-H,1,35000',
      '1.23457E+11,FUT,ALPHA-H,BRAVO-H,1,35000',
      '#T5,FUT,ALPHA-H,BRAVO-H,1,35000',
      'T6,FUT,ALPHA-H,NOBODY-H,1,35000',
      'T7,FUT,ALPHA-H,BRAVO-H,1,35000',
    ];
    const report = await upload('trades', HEADER + rows.join('\n'));
    expect(report).toMatchObject({ rows: 8, accepted: 1, rejected: 7 });
    expect(report.rejections.map(({ line, column, code }: any) => [line, column, code])).toEqual([
      [2, undefined, 'duplicate-trade'],
      [3, undefined, 'unreadable'],
      [4, 'quantity', 'unreadable'],
      [5, 'buyer', 'unreadable'],
      [6, 'tradeId', 'unreadable'],
      [7, undefined, 'unreadable'],
      [8, undefined, 'unknown-account'],
    ]);
    expect(report.rejectedCsv).toContain(",'=1+1,");
    const corrected = report.rejectedCsv.replace(',1.5,', ',15,');
    expect(await upload('trades', corrected)).toMatchObject({ rows: 7, accepted: 1, rejected: 6 });
  });

  it.each([
    [
      'trades',
      `${HEADER}T9,FUT,ALPHA-H,BRAVO-H,1,35000\n"T10,FUT`,
      400,
      'a quote after line 2 is never closed',
    ],
    ['trades', HEADER.replace('seller', 'vendor'), 400, 'It needs a column for "seller"'],
    ['trades', HEADER + 'x\n'.repeat(20_001), 413, 'at most 20000 rows'],
    [
      'trades?date=2025-04-02',
      `${HEADER}T9,FUT,ALPHA-H,BRAVO-H,1,35000`,
      422,
      'the open business day is 2025-04-01',
    ],
  ])('is refused whole, and changes nothing: %#', async (path, file, status, detail) => {
    const before = server.running!.ledger.position;
    expect(await upload(path, file)).toMatchObject({ status, detail: expect.stringContaining(detail) });
    expect(server.running!.ledger.position).toBe(before);
  });
});

describe('reference data and prices', () => {
  it.each([
    [
      'participants',
      '参加者,商号,業態,資格区分,清算資格,資本金,純財産額,自己資本規制比率\n' +
        'CEDAR,=杉証券,Securities Firm,自社,"cash, index","3,000,000,000","20,000,000,000",450%',
      'ParticipantAdmitted',
      {
        qualifications: ['cash', 'index'],
        financials: { capital: '3000000000', netAssets: '20000000000', capitalRatio: '450' },
      },
    ],
    [
      'instruments',
      'instrument,kind,underlying,multiplier,tick,Put/Call,strike,取引最終日\nP1,index-option,NK225,"1,000",1,P,"34,000",R7.6.12',
      'InstrumentListed',
      { right: 'put', strike: '34000', multiplier: '1000', lastTradingDay: '2025-06-12' },
    ],
    [
      'securities',
      'コード,銘柄名,種類,利率,償還日,格付\nB1,架空国債,jgb,0.5,2030/3/20,A+ A-',
      'SecurityRegistered',
      { coupon: '0.5', maturity: '2030-03-20', ratings: ['A+', 'A-'] },
    ],
  ])('%s are taken once', async (kind, file, type, data) => {
    expect(await upload(kind, file)).toMatchObject({ rejections: [], accepted: 1 });
    expect(await upload(kind, file)).toMatchObject({ repeated: 1 });
    expect((await recorded(type)).at(-1)).toMatchObject(data);
  });

  it('takes one price for each instrument or underlying', async () => {
    const { rejections } = await upload(
      'prices',
      '銘柄,原資産,清算価格\nFUT,,35100\n,NK225,35050.5\nFUT,,35200',
    );
    expect(rejections).toMatchObject([{ line: 4, detail: '"35200" is not the price that line 2 gives.' }]);
    expect(await recorded('PricesRecorded')).toMatchObject([
      { date: '2025-04-01', prices: [{ instrument: 'FUT', price: '35100' }] },
      { underlyings: [{ underlying: 'NK225', price: '35050.5' }] },
    ]);
  });
});

describe('a file of deposits', () => {
  const header = 'account,purpose,asset,amount,reference\n';
  const twice = 'ALPHA-H,margin,JPY,1000\nALPHA-H,margin,JPY,1000\n';

  it("is checked row by row as its sender's", async () => {
    const alpha = await http.as('participant', 'ALPHA');
    const report = await upload(
      'collateral',
      `${header}${twice}BRAVO-H,margin,JPY,5\nALPHA-H,margin,JPY,7,R1`,
      alpha,
    );
    expect(report).toMatchObject({ accepted: 3, rejections: [{ line: 4, code: 'forbidden' }] });
  });

  it('is known again when reordered and corrected, under another token, after its keys have lapsed', async () => {
    for (let day = 0; day < 9; day++) await http.run(closeAt({ FUT: '35000', P1: '100' }));
    await server.restartFromJournalAlone();
    await http.run(closeAt({ FUT: '35000', P1: '100' }));
    const rows = 'ALPHA-H,margin,JPY,8,R1\nBRAVO-H,margin,JPY,5\nALPHA-H,証拠金,JPY,"1,000.00"\n';
    expect(await upload('collateral', header + rows + twice)).toMatchObject({
      accepted: 2,
      repeated: 2,
      rejections: [{ line: 2, code: 'duplicate-deposit' }],
    });
    expect((await recorded('DepositReferenced')).map(({ amount }) => amount)).toEqual([
      '1000',
      '1000',
      '7',
      '5',
      '1000',
    ]);
  });
});

describe('a list as CSV', () => {
  const download = async (path: string, headers = {}, { token } = http) => {
    const response = await fetch(`${server.url}/v1/${path}`, {
      headers: { authorization: `Bearer ${token}`, ...headers },
    });
    expect(response.headers.get('content-type')).toBe('text/csv; charset=utf-8');
    return Buffer.from(await response.arrayBuffer()).toString();
  };

  it('has every page, a byte-order mark and CRLF', async () => {
    const lines = (await download('events?format=csv&limit=40')).split('\r\n');
    expect(lines[0]).toMatch(/^\uFEFFposition,/);
    expect(lines.slice(1, -1).map((line) => parseInt(line))).toEqual(
      (await http.items('events')).map(({ position }) => position),
    );
  });

  it('holds no formula, and only what its reader may see', async () => {
    expect(await download('participants', { accept: 'text/csv' })).toContain(",'=杉証券,");
    const own = await download('positions?format=csv', {}, await http.as('participant', 'ALPHA'));
    expect([own.includes('ALPHA-H'), own.includes('BRAVO')]).toEqual([true, false]);
  });
});
