import { TestServer } from '@test/http';
import { deposit, market } from '@test/orders';

/** Asks for a list while the journal is an event ahead of the read models. `then` runs once the list is waiting. */
async function listWhileBehind(freshnessWaitMs: number | undefined, then?: (server: TestServer) => unknown) {
  const server = await TestServer.start({ freshnessWaitMs });
  const projected = await server.operator.run(market);
  const { ledger } = server.running!;
  jest.spyOn(ledger, 'position', 'get').mockReturnValueOnce(projected + 1);
  const reaches = ledger.readModels.reaches.bind(ledger.readModels);
  let waitedMs: number | undefined;
  let meanwhile: unknown;
  jest.spyOn(ledger.readModels, 'reaches').mockImplementation((position, timeoutMs) => {
    if (position > projected) [waitedMs, meanwhile] = [timeoutMs, then?.(server)];
    return reaches(position, timeoutMs);
  });
  const { status, body } = await server.operator.get('/v1/collateral');
  await meanwhile;
  return { status, waitedMs, items: body.items };
}

describe('a list without minPosition', () => {
  it('waits 250 ms for what has been written, and then answers with what it has', async () => {
    expect(await listWhileBehind(undefined)).toEqual({ status: 200, waitedMs: 250, items: [] });
  });

  it('includes a write that is projected while it waits', async () => {
    expect(
      await listWhileBehind(60_000, ({ operator }) => operator.send(deposit('ALPHA-H', '100'))),
    ).toMatchObject({ status: 200, waitedMs: 60_000, items: [{ quantity: '100' }] });
  });
});
