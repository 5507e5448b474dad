import { join } from 'node:path';
import { playExample } from '@test/examples';
import { Feed } from '@test/feed';
import { TestServer } from '@test/http';
import { readJsonLines, ROOT } from '@test/shared';

it("a defaulter's feed and events name neither its counterparty nor the winner of its auction", async () => {
  const { operator, url } = await TestServer.start();
  await playExample(operator, readJsonLines(join(ROOT, 'examples/default-commodity.jsonl')));
  const [{ data }] = await operator.items('events', { type: 'DefaultDeclared' });
  const others = (await operator.items('participants'))
    .map(({ participant }) => participant)
    .filter((id) => id !== data.participant);
  const defaulter = await operator.as('participant', data.participant);
  const events = await defaulter.items('events');
  const feed = await Feed.open(url, defaulter.token, '?from=1');
  const fed = await feed.take(events.length);
  await feed.close();

  expect(fed.map(({ id, ...event }) => event)).toEqual(events);
  expect(events.some(({ type, data }) => type === 'InstructionRevised' && data.id === undefined)).toBe(true);
  expect(others.filter((firm) => JSON.stringify(events).includes(firm))).toEqual([]);
});
