import { foundLedger, recoverOperatorToken } from '@seisan/api';
import { Http, TestServer } from '@test/http';
import { collateralOf, startNode } from '@test/nodes';
import { approve } from '@test/operators';
import { admit, deposit, judgement, market, order } from '@test/orders';
import { recordingLog, scratchDirectory } from '@test/scratch';

const statusOf = async (http: Http) => (await http.get('/v1/whoami')).status;
const issue = async (by: Http, grant: object) => (await by.request('POST', '/v1/tokens', grant)).body;

describe('a token', () => {
  let nowMs = Date.parse('2026-01-05T00:00:00Z');
  let server: TestServer;
  const holder = async (grant: object) => new Http(server, (await issue(server.operator, grant)).token);
  const rotate = async (http: Http, body = {}) =>
    new Http(server, (await http.request('POST', '/v1/tokens/rotation', body)).body.token);

  beforeAll(async () => {
    server = await TestServer.start({ clock: () => nowMs });
    await server.operator.run(market);
  });

  it('expires, on the writer and on a query node, and rotation does not prolong it', async () => {
    const expiresAt = new Date(nowMs + 3_600_000).toISOString();
    const rotated = await rotate(await holder({ role: 'auditor', user: 'mei', expiresAt }));
    const node = await startNode(rotated.token, { data: server.data, role: 'query', clock: () => nowMs });
    expect((await node.http.get('/v1/whoami')).body).toMatchObject({ user: 'mei' });
    nowMs += 3_600_000;
    expect([await statusOf(rotated), await statusOf(node.http)]).toEqual([401, 401]);
    expect(await issue(server.operator, { role: 'auditor', expiresAt })).toMatchObject({
      errors: [{ field: 'expiresAt' }],
    });
    await node.stop();
  });

  it('keeps its old secret for the overlap only, and can be rotated again if the reply was lost', async () => {
    const old = await holder({ role: 'market' });
    const [lost, kept] = [await rotate(old), await rotate(old, { overlapSeconds: 600 })];
    expect(await Promise.all([old, lost, kept].map(statusOf))).toEqual([200, 401, 200]);
    nowMs += 60_000;
    expect(await Promise.all([old, kept].map(statusOf))).toEqual([401, 200]);
  });

  it('can be read-only', async () => {
    const reader = await holder({ role: 'operator', readOnly: true });
    expect(await reader.items('participants')).toHaveLength(3);
    for (const path of ['commands/close-day', 'batches', 'tokens', 'messages', 'imports/trades']) {
      expect([path, (await reader.post(`/v1/${path}`, {})).status]).toEqual([path, 403]);
    }
    expect((await reader.post('/v1/calculators/option-price', {})).status).toBe(400);
    expect((await (await rotate(reader)).send(admit('DELTA'))).status).toBe(403);
  });

  it('is retried as the same sender after rotation or replacement, with its key bare or quoted', async () => {
    const grant = { role: 'participant', participant: 'ALPHA' };
    const first = await holder(grant);
    const { position } = (await first.send(deposit('ALPHA-H', '100'), 'k"1')).body;
    for (const [http, key] of [
      [first, '"k\\"1"'],
      [await rotate(first), 'k"1'],
      [await holder(grant), 'k"1'],
    ] as const) {
      expect((await http.send(deposit('ALPHA-H', '100'), key)).body.position).toBe(position);
    }
    const other = await (await holder(grant)).send(deposit('ALPHA-H', '5'), 'k"1');
    expect(await collateralOf(server.operator, 'ALPHA-H', other.body.position)).toBe('105');
  });

  it('does not share its keys with another named user', async () => {
    let position = 0;
    for (const user of ['desk-1', 'desk-2']) {
      const http = await holder({ role: 'participant', participant: 'BRAVO', user });
      ({ position } = (await http.send(deposit('BRAVO-H', '100'), '1')).body);
    }
    expect(await collateralOf(server.operator, 'BRAVO-H', position)).toBe('200');
  });
});

describe('a new live ledger', () => {
  const alphaFails = order('declare-default', { participant: 'ALPHA', ...judgement });
  const approval = order('approve-default', { participant: 'ALPHA' });

  it('lets no operator approve with a token of its own making, until it is given a second', async () => {
    const server = await TestServer.start({ start: null });
    const { operator } = server;
    await operator.run(admit('ALPHA'), alphaFails);
    expect(await operator.items('alerts')).toEqual([]);

    const puppet = await issue(operator, { role: 'operator', user: 'puppet' });
    expect(await statusOf(new Http(server, puppet.token))).toBe(401);
    expect((await operator.send(approve(puppet.awaits))).body.code).toBe('second-operator-required');
    const { id } = (await operator.get('/v1/whoami')).body;
    const own = new Http(server, (await issue(operator, { role: 'operator', user: id })).token);
    expect((await own.send(approval)).body.code).toBe('second-operator-required');

    await server.stop();
    const ken = new Http(server, await recoverOperatorToken(server.data, server.log, 'ken'));
    await server.resume();
    await ken.run(approval);
    expect(await ken.items('defaults')).toMatchObject([{ status: 'open' }]);
  });

  it('opens with two operators, who together make a third', async () => {
    const data = scratchDirectory();
    const [first, second] = await foundLedger(data, { operators: ['hana', 'ken'] }, recordingLog());
    const node = await startNode(first, { data });
    const { token, awaits } = await issue(node.http, { role: 'operator', user: 'mei' });
    await new Http(node, second).run(approve(awaits));
    await node.http.run(admit('ALPHA'), alphaFails);
    await new Http(node, token).run(approval);
    expect(await node.http.items('approvals')).toMatchObject([
      { command: 'issue-token', requestedBy: 'hana', answeredBy: 'ken' },
      { command: 'declare-default', requestedBy: 'hana', answeredBy: 'mei' },
    ]);
  });
});

describe('operators that one user made before the control was on', () => {
  it('cannot approve for each other, or for their maker', async () => {
    const { operator } = await TestServer.start();
    const [left, right] = [await operator.as('operator'), await operator.as('operator')];
    const on = { parameter: 'second-approval', value: true, effectiveDate: '2025-04-01', ...judgement };
    await operator.run(order('amend-parameter', on));
    const { events } = (await left.send(order('amend-parameter', { ...on, value: false }))).body;
    for (const http of [right, operator]) {
      expect((await http.send(approve(events[0].data.id))).body.code).toBe('second-operator-required');
    }
  });
});
