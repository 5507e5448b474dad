// Runs the tests' stand-in for EventStoreDB in a process of its own.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { buildSync } from 'esbuild';

interface StandIn {
  readonly TestEventStore: { start(): Promise<{ url: string }> };
}

const outfile = join(__dirname, 'test-eventstore.js');
const entryPoints = [join(__dirname, '../../test/support/eventstore.ts')];
buildSync({ entryPoints, outfile, bundle: true, packages: 'external', platform: 'node' });

// It asks Jest to stop it at the end. Here the end is a signal.
Object.assign(globalThis, { afterAll: () => undefined });
const { TestEventStore } = createRequire(__filename)(outfile) as StandIn;
void TestEventStore.start().then(({ url }) => console.error(JSON.stringify({ url })));
