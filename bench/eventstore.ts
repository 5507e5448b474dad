import { join } from 'node:path';
import {
  type AppendExpectedRevision,
  type AppendResult,
  type EventData,
  EventStoreDBClient,
  jsonEvent,
  NO_STREAM,
  START,
} from '@eventstore/db-client';
import { perSecond, report, timed } from './figures';
import { Market, NARROW, times } from './market';
import { novationRate } from './novation';
import { startServer } from './processes';
import { withLedger } from './served-ledger';

const TRADES = 100_000;

/** Credentials on the call make the client use plain Append, as the ledger does. */
const credentials = { username: 'bench', password: 'bench' };

async function withEventStore(work: (url: string) => Promise<number>): Promise<number> {
  const server = await startServer(join(__dirname, 'eventstore-server.js'));
  return work(server.url).finally(() => server.stop());
}

function eventsOf(market: Market): EventData[] {
  return times(1000, () => {
    const data = {
      ...(JSON.parse(market.trade()) as { buyer: string; seller: string; instrument: string }),
      market: 'OSE',
      tradeDate: '2025-04-01',
      premium: '1500000',
    };
    const postings = [data.buyer, data.seller].map((owner) => ['long', owner, data.instrument, '25']);
    return jsonEvent({ type: 'TradeNovated', data: { type: 'TradeNovated', version: 1, data, postings } });
  });
}

/** Events a second, 1,000 an append; with `follows`, until a subscription has them all, as a projector would. */
async function bareRate(url: string, follows: boolean): Promise<number> {
  const client = EventStoreDBClient.connectionString(url);
  const market = new Market(NARROW);
  const batches = times(TRADES / 1000, () => eventsOf(market));
  const append = async (): Promise<void> => {
    let expectedRevision: AppendExpectedRevision = NO_STREAM;
    for (const events of batches) {
      const result: AppendResult = await client.appendToStream('bare', events, {
        expectedRevision,
        credentials,
      });
      expectedRevision = result.nextExpectedRevision;
    }
  };
  const follow = async (): Promise<void> => {
    const subscription = client.subscribeToStream('bare', { fromRevision: START });
    await new Promise<void>((resolve, reject) => {
      subscription.on('error', reject).on('data', ({ event }) => {
        if (Number(event?.revision) === TRADES - 1) resolve();
      });
    });
    await subscription.unsubscribe();
  };
  const seconds = await timed(() => Promise.all([append(), follows && follow()]));
  await client.dispose();
  return TRADES / seconds;
}

export async function eventStore(directory: string): Promise<void> {
  const appendOnly = await withEventStore((url) => bareRate(url, false));
  const followed = await withEventStore((url) => bareRate(url, true));
  const rate = await withEventStore((url) =>
    withLedger(join(directory, 'ledger'), { flags: ['--eventstore', url] }, (ledger) =>
      novationRate(ledger, TRADES),
    ),
  );
  report('batches on EventStoreDB, against append and subscribe', perSecond, rate, followed);
  report('  against appends alone', perSecond, rate, appendOnly);
}
