import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { eventually } from '@test/eventually';
import { Http, TestServer } from '@test/http';
import { closeAt, deposit, market, order, trade } from '@test/orders';

let server: TestServer;
let http: Http;
let firstClose: number;

beforeAll(async () => {
  server = await TestServer.start();
  http = server.operator;
  firstClose = await http.run(
    market,
    trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 3, '35000'),
    closeAt({ FUT: '35100' }),
  );
  await http.run(trade('T2', 'PUT', 'ALPHA-C', 'CEDAR-H', 1, '200'));
});

describe('a command', () => {
  it('answers with its position and events, saying who sent it', async () => {
    const { status, body } = await http.send(deposit('ALPHA-H', '500'), 'first-deposit');
    expect(status).toBe(200);
    expect(body.events).toEqual([
      {
        position: body.position,
        type: 'CollateralDeposited',
        version: 1,
        data: { account: 'ALPHA-H', purpose: 'margin', asset: 'JPY', amount: '500', collateralValue: '500' },
        postings: [
          { book: 'bank', owner: 'CCP', asset: 'JPY', amount: '-500' },
          { book: 'collateral:margin', owner: 'ALPHA-H', asset: 'JPY', amount: '500' },
        ],
        command: 'deposit-collateral',
        caller: { id: expect.stringMatching(/^token-/), role: 'operator' },
        idempotencyKey: 'first-deposit',
        businessDate: '2025-04-02',
        at: '2025-04-02T08:00:00+09:00',
        recordedAt: expect.any(String),
      },
    ]);
    expect((await http.send(deposit('ALPHA-H', '500'), 'first-deposit')).body).toEqual(body);
    expect((await http.send(deposit('ALPHA-H', '501'), 'first-deposit')).status).toBe(409);
  });

  it('is refused by a rule as a problem that cites it', async () => {
    const { status, headers, body } = await http.send(trade('T9', 'FUT', 'ALPHA-H', 'BRAVO-H', 1, '35005'));
    expect([status, headers.get('content-type')]).toEqual([422, 'application/problem+json; charset=utf-8']);
    expect(body).toEqual({
      type: 'urn:seisan:problem:price-off-tick',
      title: 'Unprocessable Entity',
      status: 422,
      code: 'price-off-tick',
      rule: 'SEC-46',
      detail: 'At that price FUT moves in steps of 10.',
      figures: { price: '35005', tick: '10' },
    });
  });

  it('records nothing on a dry run', async () => {
    const before = (await http.get('/v1/ledger')).body.position;
    const { body } = await http.post(
      '/v1/commands/deposit-collateral?dryRun=true',
      deposit('ALPHA-H', '1').body,
    );
    expect(body).toMatchObject({ position: before, events: [{ type: 'CollateralDeposited' }] });
    expect((await http.get('/v1/ledger')).body.position).toBe(before);
  });

  const path = '/v1/commands/deposit-collateral';
  const good = deposit('ALPHA-H', '1').body;
  const deep = '['.repeat(100_000) + ']'.repeat(100_000);

  it.each<[string, () => Promise<any>, number, string, string?]>([
    ['no key', () => http.request('POST', path, good), 400, 'malformed-request', 'Idempotency-Key'],
    ['a number for money', () => http.post(path, { ...good, amount: 1 }), 400, 'malformed-request', 'amount'],
    ['a misspelt dry run', () => http.post(`${path}?dryrun=true`, good), 400, 'malformed-request', 'dryrun'],
    ['broken JSON', () => http.post(path, '{"account":'), 400, 'malformed-request'],
    ['a prototype', () => http.post(path, '{"__proto__":{"a":1}}'), 400, 'malformed-request'],
    [
      'deep nesting',
      () => http.post('/v1/commands/amend-parameter', `{"value":${deep}}`),
      400,
      'malformed-request',
      'value',
    ],
    [
      'a form',
      () => http.request('POST', path, 'a=1', { 'content-type': 'text/plain' }),
      415,
      'unsupported-media-type',
    ],
    ['a body over 4 MiB', () => http.post(path, `"${'x'.repeat(4 << 20)}"`), 413, 'request-too-large'],
    ['an unknown command', () => http.post('/v1/commands/print-money', {}), 404, 'unknown-command'],
    ['an internal command', () => http.post('/v1/commands/issue-token', {}), 404, 'unknown-command'],
    ['an unknown route', () => http.get('/v2/positions'), 404, 'unknown-route'],
    ['a broken URL', () => http.get('/v1/%zz'), 400, 'malformed-request'],
  ])('with %s is refused, and changes nothing', async (...[, send, status, code, field]) => {
    const before = server.running!.ledger.sequencer.position;
    const { body } = await send();
    expect(body).toMatchObject({ status, code, detail: expect.stringContaining(field ?? '') });
    expect(server.running!.ledger.sequencer.position).toBe(before);
  });
});

describe('a batch', () => {
  it('gives one result each, in order, and the same ones again', async () => {
    const commands = [
      deposit('CEDAR-C', '1'),
      deposit('NOBODY', '1'),
      deposit('CEDAR-C', 'x'),
      order('nothing', {}),
      deposit('CEDAR-C', '2'),
    ];
    const { body } = await http.post('/v1/batches', { commands }, 'batch');
    expect(body.results).toMatchObject([
      { ok: true },
      { ok: false, status: 422, code: 'unknown-account' },
      { ok: false, status: 400, errors: [{ field: 'amount' }] },
      { ok: false, status: 404 },
      { ok: true, position: body.position },
    ]);
    expect((await http.post('/v1/batches', { commands }, 'batch')).body).toEqual(body);
    expect(await http.items('margin-balances', { account: 'CEDAR-C' })).toMatchObject([{ collateral: '3' }]);
  });

  it('holds at most 1,000 commands', async () => {
    const { body } = await http.post('/v1/batches', { commands: Array(1001).fill(deposit('CEDAR-C', '1')) });
    expect(body).toMatchObject({ status: 400, errors: [{ field: 'commands' }] });
  });
});

describe('a list', () => {
  it.each(['positions', 'events', 'margin-balances', 'balances', 'trial-balance'])(
    '%s is the same in pages',
    async (list) => {
      expect(await http.items(list, { limit: 1 })).toEqual(await http.items(list));
    },
  );

  it('shows one moment through all its pages', async () => {
    const { body: first } = await http.get('/v1/positions?limit=1');
    await http.run(trade('T3', 'FUT', 'CEDAR-C', 'CEDAR-H', 1, '35000'));
    const rest = await http.items('positions', { cursor: first.next });
    expect([...first.items, ...rest]).toEqual(await http.items('positions', { asOf: first.position }));
    expect(rest.map(({ account }) => account)).not.toContain('CEDAR-C');
  });

  it('goes back to the close of a date, or to any position within a batch', async () => {
    expect((await http.get('/v1/positions?asOf=2025-04-01')).body).toEqual({
      items: [
        { account: 'ALPHA-H', instrument: 'FUT', long: 3, short: 0 },
        { account: 'BRAVO-H', instrument: 'FUT', long: 0, short: 3 },
      ],
      next: null,
      position: firstClose - 2,
    });
    const commands = ['A', 'B', 'C'].map((id) => trade(id, 'PUT', 'BRAVO-C', 'CEDAR-H', 5, '200'));
    const { results } = (await http.post('/v1/batches', { commands })).body;
    expect(await http.items('positions', { account: 'BRAVO-C', asOf: results[1].position })).toMatchObject([
      { long: 10 },
    ]);
  });

  it.each(['2025-04-02', '2025-03-31', '999999'])('cannot be asked as of %s', async (asOf) => {
    expect((await http.get(`/v1/positions?asOf=${asOf}`)).body).toMatchObject({
      status: 422,
      code: 'as-of-unanswerable',
    });
  });

  it.each([
    'limit=0',
    'limit=1001',
    'cursor=nonsense',
    'asOf=yesterday',
    'colour=red',
    'account=A&account=B',
  ])('refuses %s', async (query) => {
    expect((await http.get(`/v1/positions?${query}`)).body).toMatchObject({
      errors: [{ field: query.split('=')[0] }],
    });
  });

  it('answers 503 for a position that the projection does not reach', async () => {
    const { status, headers } = await http.get('/v1/positions?minPosition=999999');
    expect([status, headers.get('retry-after')]).toEqual([503, '1']);
  });

  it('of events is filtered by subject, type and position', async () => {
    const typesIn = async (query: any) => (await http.items('events', query)).map(({ type }) => type);
    expect(await typesIn({ subject: 'account:BRAVO-H' })).toEqual([
      'AccountOpened',
      'TradeNovated',
      'PositionMarked',
      'MarginAssessed',
      'MarginCalled',
      'FundRequirementSet',
      'MarginCalled',
      'PaymentInstructed',
    ]);
    expect(await typesIn({ subject: 'T1' })).toEqual(['TradeNovated']);
    expect(await typesIn({ subject: 'participant:ALPHA', type: 'TradeNovated', from: firstClose })).toEqual([
      'TradeNovated',
    ]);
  });
});

describe('tokens', () => {
  it('stop working when revoked, also after a restart', async () => {
    const { token, tokenId } = (await http.request('POST', '/v1/tokens', { role: 'auditor' })).body;
    const auditor = new Http(server, token);
    expect((await auditor.get('/v1/positions')).status).toBe(200);
    await http.run(order('revoke-token', { tokenId }));
    expect((await auditor.get('/v1/positions')).status).toBe(401);
    await server.restartFromJournalAlone();
    expect((await auditor.get('/v1/positions')).status).toBe(401);
    expect(await http.items('tokens', { status: 'revoked' })).toMatchObject([{ tokenId }]);
  });

  it('always leave an operator', async () => {
    const [{ tokenId }] = await http.items('tokens', { role: 'operator' });
    expect((await http.send(order('revoke-token', { tokenId }))).body.code).toBe('last-operator-token');
  });

  it.each([
    [{ role: 'participant' }, 400],
    [{ role: 'auditor', participant: 'ALPHA' }, 400],
    [{ role: 'participant', participant: 'NOBODY' }, 422],
  ])('are not issued for %j', async (grant, status) => {
    expect((await http.request('POST', '/v1/tokens', grant)).status).toBe(status);
  });

  it('are in no file and no log', async () => {
    const { token } = await http.as('market');
    // A snapshot's draft may be renamed between the listing and the reading.
    const files = await eventually(() =>
      readdirSync(server.data).map((file) => readFileSync(join(server.data, file), 'latin1')),
    );
    const everything = files.join('') + JSON.stringify(server.log.lines);
    expect(everything).toContain('TokenIssued');
    expect([token!, http.token!].filter((each) => everything.includes(each))).toEqual([]);
  });
});

describe('the server', () => {
  it('listens on loopback, and describes itself to anyone', async () => {
    const stranger = new Http(server);
    expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:/);
    expect((await stranger.get('/health/ready')).status).toBe(200);
    expect((await stranger.get('/docs')).body).toContain('Seisan API');
    const { paths } = (await stranger.get('/openapi.json')).body;
    expect(paths['/v1/commands/close-out'].post.requestBody.content['application/json'].schema).toMatchObject(
      {
        required: ['account', 'instrument', 'quantity'],
        properties: { quantity: { type: 'integer', minimum: 1 } },
      },
    );
  });
});
