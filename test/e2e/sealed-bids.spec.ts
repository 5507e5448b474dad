import { declare } from '@test/auctions';
import { TestServer } from '@test/http';
import { firms, oil, settleAt } from '@test/listed';
import { clockTo, list, order, trade } from '@test/orders';

it("no route shows a bidder another's bid, before or after the award", async () => {
  const server = await TestServer.start();
  const { operator } = server;
  const auction = 'AU-ALPHA-1';
  await operator.run(
    [
      firms,
      list(oil),
      trade('T1', 'OIL', 'ALPHA-H', 'BRAVO-H', 5, '60000'),
      settleAt({ OIL: '60000' }),
      declare('ALPHA'),
    ],
    order('open-position-auction', {
      defaulter: 'ALPHA',
      service: 'energy',
      closesAt: '2025-04-02T10:00:00+09:00',
    }),
  );
  const [bravo, cedar, auditor] = await Promise.all([
    operator.as('participant', 'BRAVO'),
    operator.as('participant', 'CEDAR'),
    operator.as('auditor'),
  ]);
  const bid = (participant: string, price: string) =>
    order('submit-bid', { auction, participant, lot: 'L1', steps: [{ price, units: 5 }] });
  expect((await cedar.send(bid('CEDAR', '58730'))).status).toBe(200);
  const replies = [await bravo.send(bid('BRAVO', '57000')), await bravo.send(bid('CEDAR', '10'))];
  expect(replies.map(({ status }) => status)).toEqual([200, 403]);
  expect(JSON.stringify(replies.map(({ body }) => body))).not.toMatch(/\b58730\b/);

  const { paths } = (await bravo.get('/openapi.json')).body;
  const lists = Object.keys(paths).filter((path) => path.startsWith('/v1/') && paths[path].get);
  const revealing = async (http: typeof bravo, position: number) => {
    await http.get(`/v1/auctions?minPosition=${position}`);
    const bodies = await Promise.all(lists.map(async (path) => JSON.stringify((await http.get(path)).body)));
    return lists.filter((_, index) => /CEDAR|"58730"/.test(bodies[index]));
  };
  expect(await revealing(bravo, replies[0].body.position)).toEqual([]);
  await operator.run(clockTo('10:00:01'));
  const { position } = (await operator.send(order('award-position-auction', { auction }))).body;
  expect(await revealing(bravo, position)).toEqual([]);
  expect(await revealing(auditor, position)).toEqual(
    expect.arrayContaining(['/v1/auction-bids', '/v1/events']),
  );
  expect(await cedar.items('auction-bids')).toMatchObject([{ won: [{ price: '58730', units: 5 }] }]);
  await server.stop();
});
