import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { report, seconds, timed } from './figures';
import { withLedger } from './served-ledger';

const ROWS = 30_000;

/** The CLI lists and prices every row of a made-up file in JPX's layout. */
export async function priceImport(directory: string): Promise<void> {
  const file = join(directory, 'prices.csv');
  const header =
    'Issue Name,Strike Price,Settlement Price,Underlying Price,Volatility,Interest Rate,Days until Maturity';
  const lines = Array.from(
    { length: ROWS },
    (_, n) => `PUT_225_250612_${10_000 + n},${10_000 + n},${n},35000,25,0.5,73`,
  );
  writeFileSync(file, [header, ...lines].join('\n'));
  const time = await withLedger(join(directory, 'ledger'), {}, (ledger) =>
    timed(() => ledger.cli('import', 'jpx-prices', file, '--list')),
  );
  report('import of 30,000 prices, all listed', seconds, time);
}
