import { randomUUID } from 'node:crypto';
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

/** A real server is left with the streams `seisan-bench-…`. Without one, each run gets a fresh stand-in. */
const REAL = process.env.SEISAN_TEST_EVENTSTORE;
const STORE = REAL ? 'EventStoreDB' : 'the stand-in';

/** Credentials on the call make the client use plain Append, as the ledger does. */
function credentialsIn(url: string): { username: string; password: string } {
  const [, username = 'bench', password = 'bench'] = /:\/\/([^:]*):(.*)@/.exec(url) ?? [];
  return { username: decodeURIComponent(username), password: decodeURIComponent(password) };
}

async function withEventStore(work: (url: string, stream: string) => Promise<number>): Promise<number> {
  const stream = `seisan-bench-${randomUUID()}`;
  if (REAL) return work(REAL, stream);
  const server = await startServer(join(__dirname, 'eventstore-server.js'));
  return work(server.url, stream).finally(() => server.stop());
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
async function bareRate(url: string, stream: string, follows: boolean): Promise<number> {
  const client = EventStoreDBClient.connectionString(url);
  const credentials = credentialsIn(url);
  const market = new Market(NARROW);
  const batches = times(TRADES / 1000, () => eventsOf(market));
  const append = async (): Promise<void> => {
    let expectedRevision: AppendExpectedRevision = NO_STREAM;
    for (const events of batches) {
      const result: AppendResult = await client.appendToStream(stream, events, {
        expectedRevision,
        credentials,
      });
      expectedRevision = result.nextExpectedRevision;
    }
  };
  const follow = async (): Promise<void> => {
    const subscription = client.subscribeToStream(stream, { fromRevision: START });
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
  const appendOnly = await withEventStore((url, stream) => bareRate(url, stream, false));
  const followed = await withEventStore((url, stream) => bareRate(url, stream, true));
  const rate = await withEventStore((url, stream) =>
    withLedger(join(directory, 'ledger'), { flags: ['--eventstore', url, '--stream', stream] }, (ledger) =>
      novationRate(ledger, TRADES),
    ),
  );
  report(`batches on ${STORE}, against append and subscribe`, perSecond, rate, followed);
  report('  against appends alone', perSecond, rate, appendOnly);
}

const TRADES_IN_BLOCKS = 1_000_000;

export async function blocksOnEventStore(directory: string): Promise<void> {
  const rateWith = (name: string, flags: string[]): Promise<number> =>
    withLedger(join(directory, name), { flags }, (ledger) => novationRate(ledger, TRADES_IN_BLOCKS, 'block'));
  const embedded = await rateWith('embedded', []);
  const rate = await withEventStore((url, stream) =>
    rateWith('remote', ['--eventstore', url, '--stream', stream]),
  );
  report(`blocks on ${STORE}, against the embedded store`, perSecond, rate, embedded);
}
