import { register } from '@test/cash-orders';
import { Http, TestServer } from '@test/http';
import { admit, closeAt, future, list, order, put } from '@test/orders';

let operator: Http;
let market: Http;
let alpha: Http;

const bought = (id: string, instrument: string, quantity: number, price: string, buyer = 'ALPHA-H') => [
  id,
  instrument,
  buyer,
  'BRAVO-H',
  quantity,
  price,
];

beforeAll(async () => {
  ({ operator } = await TestServer.start());
  await operator.run(
    ['ALPHA', 'BRAVO', 'CEDAR'].map((firm) => admit(firm, { qualifications: ['index', 'cash'] })),
    [future, put].map((series) => list(series)),
    ['KAPPA', 'SIGMA'].map((issue) => register(issue)),
  );
  [market, alpha] = [await operator.as('market'), await operator.as('participant', 'ALPHA')];
  const trades = [
    bought('future', 'FUT', 1, '35000'),
    bought('put', 'PUT', 1, '300'),
    bought('kappa', 'KAPPA', 100, '2000'),
    bought('sigma', 'SIGMA', 100, '500'),
    bought('35000', 'FUT', 1, '35010', 'CEDAR-H'),
  ];
  const close = closeAt({ FUT: '35100', PUT: '300', KAPPA: '2000', SIGMA: '500' });
  await operator.run(order('novate-trades', { trades }), close, close);
});

it('explains each figure by the rows that are in it, and no others of their block', async () => {
  const named = (await alpha.items('explain-instruction')).flatMap(({ instruction, amount, trades }) =>
    trades ? [[instruction, amount, trades.map(({ tradeId }: any) => tradeId)]] : [],
  );
  expect(named).toEqual([
    ['DVP-20250403-ALPHA', '-250000', ['kappa', 'sigma']],
    ['DVP-20250403-ALPHA:KAPPA', '100', ['kappa']],
    ['DVP-20250403-ALPHA:SIGMA', '100', ['sigma']],
    ['SI-20250402-ALPHA', '-300000', ['put']],
    ['SI-20250402-ALPHA', '100000', ['future']],
  ]);
});

it("hides another firm's trade whose id is the text of the reader's own price", async () => {
  const [{ subjects }] = await alpha.items('events', { type: 'TradesNovated' });
  expect(subjects.filter((subject: string) => subject.startsWith('trade:'))).toEqual(
    ['future', 'put', 'kappa', 'sigma'].map((id) => `trade:${id}`),
  );
  expect(await alpha.items('events', { subject: 'trade:35000' })).toEqual([]);
  expect(await operator.items('events', { subject: 'trade:35000' })).toHaveLength(1);
});

it('answers row by row when all 2,000 rows, of the longest ids, are refused', async () => {
  const ids = Array.from({ length: 2000 }, (_, n) => String(n).padStart(64, '0'));
  const refusedIn = async (command: string, body: object, type: string) =>
    (await operator.post(`/v1/commands/${command}?only=${type}`, body)).body.events
      .flatMap(({ data }: any) => data.rows)
      .map(({ row, code }: any) => `${row} ${code}`);
  const trades = ids.map((id) => bought(id, 'FUT', 1, '35000', 'CEDAR-H'));
  expect(await refusedIn('novate-trades', { trades }, 'TradeRowsRefused')).toEqual([]);
  expect(await refusedIn('novate-trades', { trades }, 'TradeRowsRefused')).toEqual(
    ids.map((_, row) => `${row} duplicate-trade`),
  );
  const confirmations = ids.map(() => ({ instruction: 5 }));
  expect(await refusedIn('confirm-settlements', { confirmations }, 'ConfirmationsRefused')).toEqual(
    ids.map((_, row) => `${row} malformed-request`),
  );
  // As when settled instructions are sent again under a new key: each is refused in an event of its own.
  const unknown = { confirmations: ids.map((instruction) => ({ instruction })) };
  expect(await refusedIn('confirm-settlements', unknown, 'ConfirmationsRefused')).toEqual(
    ids.map((_, row) => `${row} no-open-instruction`),
  );
});

it('tells the sender of a batch which rows of each command were refused', async () => {
  const block = (...prices: string[]) =>
    order('novate-trades', { trades: prices.map((price) => bought(`B${price}`, 'FUT', 1, price)) });
  const batch = { commands: [block('35001'), block('35010'), block('35020', '35021')] };
  const { body } = await market.post('/v1/batches', batch, 'blocks');
  expect(body.results.map(({ rejections }: any) => rejections)).toMatchObject([
    [{ row: 0, code: 'price-off-tick' }],
    undefined,
    [{ row: 1, tradeId: 'B35021' }],
  ]);
  expect((await market.post('/v1/batches', batch, 'blocks')).body).toEqual(body);

  const confirmations = [{}, { instruction: 'DVP-20250403-ALPHA' }, { instruction: 'SI-20250402-NOBODY' }];
  const commands = [order('confirm-settlements', { confirmations })];
  expect((await operator.post('/v1/batches?dryRun=true', { commands })).body.results).toMatchObject([
    { ok: true, rejections: [{ row: 0 }, { row: 2, code: 'no-open-instruction' }] },
  ]);
});
