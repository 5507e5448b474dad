import { join } from 'node:path';
import { milliseconds, percentile, report, seconds, timed } from './figures';
import { DAY_MS, type Draw, draws, firm, HISTORY_DAYS, type Order, pastWeekdays, times } from './market';
import { type ServedLedger, withLedger } from './served-ledger';

const HELD = 5000;
const TIMED = 1000;
const PACKAGE = 50;
const TENORS = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 15, 20, 25, 30, 40];

const dateOf = (ms: number): string => new Date(ms).toISOString().slice(0, 10);

/** A walk that all the tenors share, with a little of each one's own. */
function rateHistories(draw: Draw): Order[] {
  let level = 1;
  const days = pastWeekdays(HISTORY_DAYS).map((date) => ({ date, shared: (level += (draw() - 0.5) * 0.06) }));
  return TENORS.map((years) => {
    const closes = days.map(({ date, shared }) => ({ date, price: (shared + draw() * 0.01).toFixed(3) }));
    return ['record-history', { underlying: `JGB-${years}Y`, closes }];
  });
}

function setUp(draw: Draw): Order[] {
  const firms = ['ALPHA', 'BRAVO'].flatMap((participant): Order[] => [
    ['admit-participant', firm(participant, ['swaps'])],
    [
      'deposit-collateral',
      { account: `${participant}-H`, purpose: 'margin', asset: 'JPY', amount: '900000000000000' },
    ],
  ]);
  const quotes = Object.fromEntries(TENORS.map((years) => [`${years}Y`, (0.5 + years / 20).toFixed(2)]));
  return [...firms, ...rateHistories(draw), ['record-swap-curve', { date: '2025-04-01', quotes }]];
}

/** Each ends on any day from 1 to 30 years away, so that few share a period. */
function application(draw: Draw, applicationId: string, count: number): Order {
  const swaps = Array.from({ length: count }, () => ({
    start: '2025-04-03',
    end: dateOf(Date.parse('2026-04-03') + Math.floor(draw() * 29 * 365) * DAY_MS),
    notional: String(Math.ceil(draw() * 100) * 1e8),
    fixedRate: (0.5 + draw() * 1.5).toFixed(4),
    paysFixed: draw() < 0.5,
  }));
  return ['novate-swaps', { applicationId, account: 'ALPHA-H', counterparty: 'BRAVO-H', swaps }];
}

/** The milliseconds that each command takes, sent one at a time. */
async function latencies(ledger: ServedLedger, commandOf: (n: number) => Order): Promise<number[]> {
  const found: number[] = [];
  for (let n = 0; n < TIMED; n++) {
    const command = commandOf(n);
    found.push(1000 * (await timed(() => ledger.send([command]))));
  }
  return found;
}

/** Both sides hold 5,000 swaps, and both are margined each time. */
export function swapApplications(directory: string): Promise<void> {
  return withLedger(join(directory, 'ledger'), {}, async (ledger) => {
    const draw = draws(1);
    await ledger.send(setUp(draw));
    const held = times(HELD / PACKAGE, (n) => application(draw, `P${n}`, PACKAGE));
    await ledger.projected(await ledger.send(held, 1));

    const deposit = { account: 'ALPHA-C', purpose: 'margin', asset: 'JPY', amount: '1' };
    const baseline = await latencies(ledger, () => ['deposit-collateral', deposit]);
    const found = await latencies(ledger, (n) => application(draw, `A${n}`, 1));
    report('a swap application, median', milliseconds, percentile(found, 50), percentile(baseline, 50));
    report('  its 99th percentile', milliseconds, percentile(found, 99), percentile(baseline, 99));
    const close = (): Promise<number> => ledger.send([['close-day', { date: '2025-04-01' }]]);
    report('  the close that follows', seconds, await timed(close));
  });
}
