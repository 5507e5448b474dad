import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { DurableEvent } from '@seisan/engine';
import { eventually } from '@test/eventually';
import { TestServer } from '@test/http';
import { closeDay, market, trade } from '@test/orders';

describe('the events that sagas hear', () => {
  it('are those of the journal, in order, each once it is durable, and none from a dry run', async () => {
    const server = await TestServer.start();
    const { ledger } = server.running!;
    const from = ledger.position + 1;
    const heard: { event: DurableEvent; durableTo: number }[] = [];
    ledger.announcements.subscribe((event) => {
      if (event instanceof DurableEvent) heard.push({ event, durableTo: ledger.position });
    });

    await server.operator.run(market);
    const { command, body } = trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 1, '35000');
    await server.operator.post(`/v1/commands/${command}?dryRun=true`, body);
    await server.operator.post('/v1/batches', { commands: [1, 2].map(() => ({ command, body })) });

    const journalled = await server.operator.items('events', { from, minPosition: ledger.position });
    expect(heard.map(({ event: { position, type, data } }) => ({ position, type, data }))).toEqual(
      journalled.map(({ position, type, data }) => ({ position, type, data })),
    );
    expect(heard.slice(-2).map(({ event }) => event.type)).toEqual(['TradeNovated', 'CommandRejected']);
    expect(heard.filter(({ event, durableTo }) => event.position > durableTo)).toEqual([]);
  });

  it('stand when what follows from them fails, which is tried again in order', async () => {
    const server = await TestServer.start();
    const keyFile = join(server.data, 'signing-key.pem');
    rmSync(keyFile);
    mkdirSync(keyFile);
    await server.operator.run(closeDay, closeDay);
    expect(await server.operator.items('checkpoints')).toEqual([]);

    rmSync(keyFile, { recursive: true });
    await eventually(async () => {
      const signed = await server.operator.items('events', { type: 'CloseSigned' });
      expect(signed.map(({ data }) => data.date)).toEqual(['2025-04-01', '2025-04-02']);
    });
  });
});
