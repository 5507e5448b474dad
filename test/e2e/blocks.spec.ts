import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { register } from '@test/cash-orders';
import { seisan } from '@test/cli';
import { Http, TestServer } from '@test/http';
import { bond } from '@test/listed';
import { admit, closeAt, future, judgement, list, order } from '@test/orders';
import { scratchDirectory } from '@test/scratch';
import { upload } from '@test/uploads';

let server: TestServer;
let http: Http;

beforeAll(async () => {
  server = await TestServer.start();
  http = server.operator;
  await http.run(
    ['ALPHA', 'BRAVO', 'CEDAR'].map((firm) => admit(firm, { qualifications: ['index', 'cash'] })),
    list(future),
    register('KAPPA'),
  );
});

const file = [
  'tradeId,instrument,buyer,seller,quantity,price',
  ...Array.from({ length: 150 }, (_, n) => `T${n},FUT,ALPHA-H,BRAVO-H,1,${n === 7 ? 35_001 : 35_000}`),
].join('\n');

function rehearseImport(text: string) {
  const path = join(scratchDirectory(), 'trades.csv');
  writeFileSync(path, text);
  return seisan('import', 'trades', path, '--dry-run', '--url', server.url, '--token', http.token);
}

it('tells a market which rows of its block fell', async () => {
  const trades = [
    ['S1', 'KAPPA', 'CEDAR-H', 'BRAVO-H', 100, '2000'],
    ['S2', 'KAPPA', 'CEDAR-H', 'BRAVO-H', 1, '2000'],
    ['S3', 'KAPPA', 'CEDAR-H', 'BRAVO-H', 200, '2010'],
  ];
  const { body } = await (await http.as('market')).send(order('novate-trades', { trades }));
  expect(body.events).toMatchObject([
    { type: 'TradeRowsRefused', data: { rows: [{ row: 1, tradeId: 'S2', code: 'not-whole-units' }] } },
    { type: 'TradesNovated' },
  ]);
});

it('can keep its reply to the rows that fell', async () => {
  const trades = [1, 100].map((quantity) => [
    `R${quantity}`,
    'KAPPA',
    'CEDAR-H',
    'BRAVO-H',
    quantity,
    '2000',
  ]);
  const ask = (only: string) => http.post(`/v1/commands/novate-trades?dryRun=true&only=${only}`, { trades });
  expect((await ask('TradeRowsRefused')).body).toEqual({
    position: expect.any(Number),
    events: [expect.objectContaining({ data: { rows: [expect.objectContaining({ tradeId: 'R1' })] } })],
  });
  expect(await ask('TradeRows')).toMatchObject({ status: 400, body: { errors: [{ field: 'only' }] } });
});

it('has its trades in the ISO 20022 messages', async () => {
  const messageAt = async (path: string) => (await http.get(`/v1/messages/${path}participant=CEDAR`)).body;
  expect(await messageAt('secl.001?tradeId=S3&')).toMatch(/<TradExctnId>S3<[^]*>402000</);
  expect(await messageAt('secl.004?')).toMatch(/>602000</);
  await http.run(order('cancel-trade', { tradeId: 'S1', ...judgement }));
  expect(await messageAt('secl.004?')).toMatch(/>402000</);
});

it('takes in a large file, whose rows still stand or fall alone', async () => {
  expect(await upload(server, 'trades', file, http)).toMatchObject({
    accepted: 149,
    rejections: [{ line: 9, code: 'price-off-tick' }],
  });
  expect(await http.items('events', { type: 'TradesNovated' })).toHaveLength(2);
});

it('pages through the trades of one block', async () => {
  const ids: string[] = [];
  for (let cursor = ''; cursor !== null;) {
    const { body } = await http.get(`/v1/trades?account=ALPHA-H&limit=40${cursor && `&cursor=${cursor}`}`);
    ids.push(...body.items.map(({ tradeId }: any) => tradeId));
    cursor = body.next;
  }
  expect(ids).toEqual(Array.from({ length: 150 }, (_, n) => `T${n}`).filter((id) => id !== 'T7'));
});

it('sends a file that is too large for a block as single trades', async () => {
  await http.run(bond('JB', '1', '2033-09-20'));
  const rows = Array.from({ length: 400 }, (_, n) => `J${n},JB,CEDAR-H,BRAVO-H,50000,100`);
  const bonds = [file.split('\n')[0], ...rows].join('\n');
  expect(await upload(server, 'trades?dryRun=true', bonds, http)).toMatchObject({ accepted: 400 });
  expect((await rehearseImport(bonds)).stdout).toContain('400 would be imported');
});

it('is what the command line sends too', async () => {
  const { stdout, stderr } = await rehearseImport(file.replaceAll('\nT', '\nU'));
  expect(stdout).toContain('149');
  expect(stderr).toMatch(/Line 9: .*price-off-tick/);
});

it('does not take the same file again after the close, unless it is said to be for the new day', async () => {
  await http.run(closeAt({ FUT: '35000', KAPPA: '2000' }));
  expect(await upload(server, 'trades', file, http)).toMatchObject({ accepted: 0, repeated: 149 });
  expect(await upload(server, 'trades?date=2025-04-02', file, http)).toMatchObject({ accepted: 149 });
});
