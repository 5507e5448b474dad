import { Http, TestServer } from '@test/http';
import { agencyMarket, contract, designate, registerUnder } from '@test/membership';
import { clockTo, closeAt, deposit, trade } from '@test/orders';

let paths: string[];
let operator: Http;
const as: Record<string, Http> = {};

const buy = (id: string, buyer: string, seller: string, lots = 1) =>
  trade(id, 'FUT', buyer, seller, lots, '35000');

/** MINNOW clears through ALPHA on 1 April, beside SPRAT, and through BRAVO from the morning of the 2nd. */
beforeAll(async () => {
  ({ operator } = await TestServer.start());
  await operator.run(
    [agencyMarket, registerUnder('ALPHA', 'SPRAT')],
    [
      buy('OLD', 'MINNOW-H', 'BRAVO-H', 2),
      buy('OTHER', 'SPRAT-H', 'CEDAR-H', 7),
      buy('OWN', 'ALPHA-H', 'CEDAR-H', 4),
    ],
    [closeAt({ FUT: '35100' }), contract('BRAVO', 'MINNOW'), designate('MINNOW', 'BRAVO')],
    [
      buy('NEW', 'MINNOW-C', 'ALPHA-H'),
      deposit('MINNOW-H', '424242'),
      clockTo('15:00:00'),
      closeAt({ FUT: '35100' }),
    ],
  );
  for (const firm of ['ALPHA', 'BRAVO', 'MINNOW']) as[firm] = await operator.as('participant', firm);
  paths = Object.entries<any>((await operator.get('/openapi.json')).body.paths)
    .filter(([path, item]) => path.startsWith('/v1/') && item.get)
    .map(([path]) => path);
});

/** The lists in which a reader can find a pattern. */
async function listsShowing(reader: Http, pattern: RegExp, query = 'limit=1000') {
  const replies = await Promise.all(paths.map((path) => reader.get(`${path}?${query}`)));
  return paths.filter((_, index) => pattern.test(JSON.stringify(replies[index].body)));
}

const accountsIn = async (firm: string, query: object = {}) =>
  (await as[firm].items('positions', query)).map(({ account }) => account);

const tradesOf = async (firm: string, query: object = {}) =>
  (await as[firm].items('events', { type: 'TradeNovated', ...query })).map(({ data }) => [
    data.tradeId,
    data.buyer,
    data.seller,
  ]);

describe('a non-clearing participant', () => {
  it("sees nothing of its agents' own business, their other firms or their net payments", async () => {
    // ALPHA received (2 + 7 + 4) × 100 × 1,000 for the first day.
    const secrets = /SPRAT|CEDAR|(ALPHA|BRAVO)-[HC]|"1300000"/;
    expect(await listsShowing(as.MINNOW, secrets)).toEqual([]);
    expect(await listsShowing(as.MINNOW, secrets, 'asOf=2025-04-01')).toEqual([]);
    expect(await listsShowing(as.ALPHA, /"1300000"/)).toContain('/v1/settlement-instructions');
  });

  it('keeps its whole history through a change of agent', async () => {
    expect(await tradesOf('MINNOW')).toEqual([
      ['OLD', 'MINNOW-H', undefined],
      ['NEW', 'MINNOW-C', undefined],
    ]);
    expect(await accountsIn('MINNOW', { asOf: '2025-04-01' })).toEqual(['MINNOW-H']);
  });
});

describe('a former agent', () => {
  it('keeps what happened while it answered for the accounts', async () => {
    expect(await accountsIn('ALPHA', { asOf: '2025-04-01' })).toEqual(['ALPHA-H', 'MINNOW-H', 'SPRAT-H']);
    expect(await tradesOf('ALPHA', { subject: 'MINNOW-H' })).toEqual([['OLD', 'MINNOW-H', undefined]]);
  });

  it('sees no new business, nor who the new agent is', async () => {
    expect(await accountsIn('ALPHA')).toEqual(['ALPHA-H', 'SPRAT-H']);
    expect(await listsShowing(as.ALPHA, /BRAVO|\b424242\b/)).toEqual([]);
    expect(await listsShowing(as.BRAVO, /\b424242\b/)).toContain('/v1/events');
    const later = (await as.ALPHA.items('events', { limit: 1000 })).filter(
      ({ businessDate }) => businessDate > '2025-04-01',
    );
    expect(JSON.stringify(later)).not.toMatch(/MINNOW-[HC]/);
    expect(await listsShowing(as.ALPHA, /MINNOW-[HC]/)).toEqual(['/v1/daily-reports', '/v1/events']);
    expect(await as.ALPHA.items('daily-reports', { account: 'MINNOW-H' })).toMatchObject([
      { date: '2025-04-01' },
    ]);
  });

  it('does not learn that it has traded with its former client', async () => {
    expect(await tradesOf('ALPHA', { subject: 'trade:NEW' })).toEqual([['NEW', undefined, 'ALPHA-H']]);
    expect(await tradesOf('ALPHA', { subject: 'account:MINNOW-C' })).toEqual([]);
  });
});

describe('a new agent', () => {
  it('sees the accounts from the change on, and not that it once traded with them', async () => {
    expect(await accountsIn('BRAVO')).toEqual(['BRAVO-H', 'MINNOW-C', 'MINNOW-H']);
    expect(await accountsIn('BRAVO', { asOf: '2025-04-01' })).toEqual(['BRAVO-H']);
    expect(await tradesOf('BRAVO')).toEqual([
      ['OLD', undefined, 'BRAVO-H'],
      ['NEW', 'MINNOW-C', undefined],
    ]);
    expect(await tradesOf('BRAVO', { subject: 'account:MINNOW-H' })).toEqual([]);
  });
});
