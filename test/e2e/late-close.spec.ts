import { TestServer } from '@test/http';
import { clockTo, closeAt, market, trade } from '@test/orders';

it('tells of a late close in a metric and in the log', async () => {
  const server = await TestServer.start();
  const metric = async () =>
    /^seisan_close_overdue (\d)$/m.exec(await (await fetch(`${server.url}/metrics`)).text())?.[1];
  await server.operator.run(market, trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 1, '35000'));
  expect(await metric()).toBe('0');

  await server.operator.run(clockTo('22:30:00'));
  expect(await metric()).toBe('1');
  expect(server.log.lines.map(({ facts }) => facts)).toContainEqual(
    expect.objectContaining({ alert: 'close-overdue', about: 'close:2025-04-01' }),
  );

  await server.operator.run(closeAt({ FUT: '35000' }));
  expect(await metric()).toBe('0');
});
