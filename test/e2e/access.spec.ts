import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Http, TestServer } from '@test/http';
import {
  admit,
  clockTo,
  closeAt,
  closeDay,
  deposit,
  finalPrice,
  future,
  list,
  order,
  put,
  START,
  trade,
} from '@test/orders';
import { sampleOf } from '@test/samples';

/**
 * What each role may do, stated apart from the code that enforces it, in one file an area. A command that none
 * of them names is the operator's alone, and a list that none names shows a participant its own items only.
 */
const GRANTS = readdirSync(join(__dirname, 'grants')).map((file) =>
  JSON.parse(readFileSync(join(__dirname, 'grants', file), 'utf8')),
);
const granted = (kind: string): string[] => GRANTS.flatMap((area) => area[kind] ?? []);

const MARKET_SENDS = granted('marketSends');
const PARTICIPANT_SENDS = granted('participantSends');
const PUBLIC_LISTS = granted('publicLists');
const CONFIDENTIAL_LISTS = granted('confidentialLists');

const MARKET_IMPORTS = 'trades prices final-prices instruments securities jpx-prices history fpml'.split(' ');

function isAllowed(role: string, method: string, path: string) {
  const name = path.split('/').at(-1)!;
  if (role === 'operator' || path.startsWith('/v1/calculators/') || name === 'rotation') return true;
  if (path.startsWith('/v1/inquiries/')) {
    return role === 'participant' ? granted('participantAsks').includes(name) : role !== 'market';
  }
  if (path.startsWith('/v1/imports/')) {
    if (role === 'market') return MARKET_IMPORTS.includes(name);
    return role === 'participant' && ['collateral', 'fpml'].includes(name);
  }
  if (method === 'get') {
    if (role === 'market') return PUBLIC_LISTS.includes(name);
    return role !== 'participant' || !CONFIDENTIAL_LISTS.includes(name);
  }
  if (role === 'market') return ['batches', ...MARKET_SENDS].includes(name);
  return role === 'participant' && ['batches', ...PARTICIPANT_SENDS].includes(name);
}

let server: TestServer;
let routes: { method: string; path: string; operation: any }[];
let alpha: Http;

/** ALPHA trades with VICTIM, which has business of every kind that ALPHA must not see or touch. */
beforeAll(async () => {
  // The walk rotates each token, whose old secret then lasts a minute by this clock.
  server = await TestServer.start({ clock: () => Date.parse(START) });
  await server.operator.run(
    ['ALPHA', 'VICTIM', 'CEDAR'].map((firm) => admit(firm)),
    [list(future), list(put, { lastTradingDay: '2025-04-01' }), deposit('VICTIM-H', '777')],
    trade('T1', 'FUT', 'ALPHA-H', 'VICTIM-H', 1, '35000'),
    trade('T2', 'PUT', 'VICTIM-H', 'ALPHA-H', 2, '200'),
    trade('SECRET', 'FUT', 'VICTIM-H', 'CEDAR-H', 1, '35000'),
    order('give-up', { tradeId: 'T1', side: 'sell', to: 'CEDAR-C' }),
    order('take-up', { tradeId: 'T1', side: 'sell' }),
    order('give-up', { tradeId: 'SECRET', side: 'buy', to: 'VICTIM-C' }),
    [
      closeAt({ FUT: '35100', PUT: '210' }),
      finalPrice('33000'),
      closeAt({ FUT: '33000' }),
      clockTo('15:00:00'),
    ],
  );
  const victim = await server.operator.as('participant', 'VICTIM');
  await victim.send({ ...deposit('VICTIM-H', '1'), command: 'withdraw-collateral' });
  await server.operator.send(closeDay('2025-04-01'));
  alpha = await server.operator.as('participant', 'ALPHA');

  const { paths } = (await alpha.get('/openapi.json')).body;
  routes = Object.entries<any>(paths)
    .filter(([path]) => path.startsWith('/v1/'))
    .flatMap(([path, item]) =>
      Object.entries(item).map(([method, operation]) => ({ method, path, operation })),
    );
});

const listRoutes = () => routes.filter(({ method }) => method === 'get');

/** An empty body gets past the role check and no further, so the walk changes nothing. */
const knock = (http: Http, method: string, path: string) =>
  method === 'get' ? http.get(path) : http.post(path, {});

describe('every route', () => {
  it.each([undefined, 'seisan_made-up'])('answers 401 to the token %s', async (token) => {
    expect(routes.length).toBeGreaterThan(40);
    for (const { method, path } of routes) {
      expect([path, (await knock(new Http(server, token), method, path)).status]).toEqual([path, 401]);
    }
  });

  it.each(['operator', 'market', 'participant', 'auditor', 'regulator'])(
    'is open to the %s role or not, as documented',
    async (role) => {
      const http = await server.operator.as(role, role === 'participant' ? 'ALPHA' : undefined);
      for (const { method, path, operation } of routes) {
        const allowed = isAllowed(role, method, path);
        const { status } = await knock(http, method, path);
        expect({
          path,
          refused: status === 403,
          failed: status >= 500,
          documented: operation['x-roles'].includes(role),
        }).toEqual({
          path,
          refused: !allowed,
          failed: false,
          documented: allowed,
        });
      }
    },
  );
});

describe('a participant', () => {
  const mentionsOthers = (body: unknown) => /VICTIM|CEDAR|SECRET/.test(JSON.stringify(body));

  it("sees nothing of another's in any list, though an auditor does", async () => {
    const auditor = await server.operator.as('auditor');
    const revealing = async (http: Http) => {
      const replies = await Promise.all(listRoutes().map(({ path }) => http.get(path)));
      return listRoutes()
        .filter((_, index) => mentionsOthers(replies[index].body))
        .map(({ path }) => path.slice(4));
    };
    expect(await revealing(alpha)).toEqual([]);
    expect(await revealing(auditor)).toEqual(
      expect.arrayContaining([
        'alerts',
        'events',
        'exercises',
        'give-ups',
        'margin-calls',
        'positions',
        'settlement-instructions',
      ]),
    );
  });

  it("gets nothing by filtering on another's name", async () => {
    for (const { path, operation } of listRoutes()) {
      for (const { name } of operation.parameters) {
        for (const value of ['VICTIM', 'VICTIM-H', 'account:VICTIM-H', 'participant:VICTIM', 'SECRET']) {
          const { body } = await alpha.get(`${path}?${name}=${value}`);
          expect([path, name, value, body.items ?? []]).toEqual([path, name, value, []]);
        }
      }
    }
  });

  it('sees its own side of a trade, and not the other', async () => {
    const [event, ...later] = await alpha.items('events', { subject: 'trade:T1' });
    expect(later).toEqual([]);
    expect(event.data).toMatchObject({ buyer: 'ALPHA-H', quantity: 1 });
    expect(event.data).not.toHaveProperty('seller');
    expect(event.postings).toEqual([{ book: 'long', owner: 'ALPHA-H', asset: 'FUT', amount: '1' }]);
    expect(event.caller).toEqual({ role: 'operator' });
  });

  it('can send no command for another, alone or in a batch, and learns nothing by trying', async () => {
    const theirs = {
      instruction: 'SI-20250402-VICTIM',
      from: 'VICTIM-H',
      account: 'VICTIM-H',
      futuresAccount: 'VICTIM-H',
      participant: 'VICTIM',
      broker: 'VICTIM',
      tradeId: 'SECRET',
      side: 'buy',
      to: 'ALPHA-H',
    };
    const nobodys = {
      ...theirs,
      instruction: 'SI-20250402-NOBODY',
      from: 'NOBODY-H',
      account: 'NOBODY-H',
      futuresAccount: 'NOBODY-H',
      participant: 'NOBODY',
      broker: 'NOBODY',
      tradeId: 'NONE',
    };
    for (const command of PARTICIPANT_SENDS) {
      const { operation } = routes.find(({ path }) => path === `/v1/commands/${command}`)!;
      const { schema } = operation.requestBody.content['application/json'];
      const body = sampleOf(schema, theirs);
      const refusal = (await alpha.send({ command, body })).body;
      expect([command, refusal.status]).toEqual([command, 403]);
      expect((await alpha.send({ command, body: sampleOf(schema, nobodys) })).body).toEqual(refusal);
      expect((await alpha.post('/v1/batches', { commands: [{ command, body }] })).body.results).toMatchObject(
        [{ status: 403 }],
      );
    }
  });

  it('acts on its own accounts, and the journal says who did', async () => {
    const { body } = await alpha.send(deposit('ALPHA-C', '5'));
    expect(body.events).toMatchObject([{ caller: { role: 'participant', participant: 'ALPHA' } }]);
  });
});
