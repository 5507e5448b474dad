// `npm run bench` runs the usual parts, and `npm run bench -- PART...` those named. docs/performance.md gives the method.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { blocksOnEventStore, eventStore } from './eventstore';
import { findingTrades } from './finding-trades';
import { floods } from './floods';
import { history } from './history';
import { largeDay, resumedClose } from './large-day';
import { manyDays } from './many-days';
import { margin } from './margin';
import { blocks, novation, novationCost } from './novation';
import { priceImport } from './price-import';
import { queries } from './queries';
import { replay } from './replay';
import { singleTrades } from './single-trades';
import { swapApplications } from './swap-applications';
import { fullVerify } from './verify';

/** Measures one thing, with a directory of its own. */
type Part = (directory: string) => void | Promise<void>;

const USUAL: Record<string, Part> = {
  novation,
  blocks,
  'novation-cost': novationCost,
  'single-trades': singleTrades,
  eventstore: eventStore,
  'eventstore-blocks': blocksOnEventStore,
  replay,
  verify: fullVerify,
  margin,
  queries,
  trades: findingTrades,
  swaps: swapApplications,
  'price-import': priceImport,
  floods,
};
const PARTS: Record<string, Part> = {
  ...USUAL,
  'large-day': largeDay,
  'resumed-close': resumedClose,
  'many-days': manyDays,
  history,
};

async function main(names: readonly string[]): Promise<void> {
  const unknown = names.find((name) => !Object.hasOwn(PARTS, name));
  if (unknown) throw new Error(`${unknown} is not one of ${Object.keys(PARTS).join(', ')}.`);
  for (const name of names.length > 0 ? names : Object.keys(USUAL)) {
    const directory = mkdtempSync(join(tmpdir(), 'seisan-bench-'));
    try {
      await PARTS[name]?.(directory);
    } finally {
      rmSync(directory, { recursive: true, force: true });
    }
  }
}

void main(process.argv.slice(2).filter((word) => !word.startsWith('--')));
