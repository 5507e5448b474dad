import { designate, rule } from '@test/membership';
import { buyIn, closure, extend, postpone } from '@test/open-business';
import { judgement, order, type Orders, trade } from '@test/orders';
import { clearSwaps } from '@test/swaps';
import { ACCOUNTS, FUTURES, SIMPLE_ACCOUNTS } from './market';
import type { MixedRun } from './run';

/** Each is drawn by its weight. Any may be refused. */
export type Moves = readonly (readonly [weight: number, draw: (run: MixedRun) => Orders])[];

function pair({ draws }: MixedRun, accounts: readonly string[]) {
  const buyer = draws.oneOf(accounts);
  return { buyer, seller: draws.oneOf(accounts.filter((account) => account !== buyer)) };
}

function traded(
  run: MixedRun,
  instrument: string,
  unit: number,
  accounts: readonly string[],
  terms?: string,
) {
  const { buyer, seller } = pair(run, accounts);
  const price = String(run.market.priceOf(instrument));
  return trade(run.newId(), instrument, buyer, seller, unit * run.draws.between(1, 5), price, { terms });
}

function overTheCounter(run: MixedRun) {
  const { draws, calendar } = run;
  const parties = { tradeId: run.newId(), ...pair(run, ACCOUNTS) };
  const start = calendar.after(draws.between(1, 3));
  const repo = {
    amount: '20000000',
    rate: '0.365',
    startDate: start,
    endDate: calendar.after(draws.between(1, 3), start),
  };
  const bonds = { instrument: draws.oneOf(['J', 'J', 'SHORT']), face: 10_000_000 * draws.between(1, 3) };
  return draws.oneOf([
    order('novate-jgb-trade', { ...parties, ...bonds, price: '100', settlementDate: start }),
    order('novate-jgb-repo', { ...parties, ...bonds, ...repo }),
    order('novate-basket-repo', { ...parties, basket: 'GC', ...repo }),
  ]);
}

function loan(run: MixedRun) {
  const { draws, calendar, market } = run;
  return order('novate-loan', {
    ...{ noticeId: run.newId(), kind: 'stock-loan', leg: 'start', financeCompany: 'LENDER-H' },
    ...{ account: draws.oneOf(ACCOUNTS), instrument: 'S1', quantity: 100 * draws.between(1, 5) },
    ...{ price: String(market.priceOf('S1')), settlementDate: calendar.after(draws.between(1, 5)) },
  });
}

function buyingIn(run: MixedRun) {
  const { draws, market, state } = run;
  const waiting = run.fails.filter(({ direction }) => direction === 'collect');
  const asked = [...state.cash.buyIns.values()];
  if (asked.length > 0 && draws.between(0, 1) === 1) {
    const { instrument, failing, quantity } = draws.oneOf(asked);
    const price = String(market.priceOf(instrument));
    return trade(run.newId(), instrument, `${failing}-H`, 'DELTA-H', quantity, price, { terms: 'buy-in' });
  }
  const fail = waiting.length > 0 ? draws.oneOf(waiting) : undefined;
  return fail ? buyIn(fail.participant, fail.quantity, fail.instrument) : [];
}

export const BUSINESS: Moves = [
  [8, (run) => traded(run, run.draws.oneOf(['S1', 'S1', 'S2']), 100, SIMPLE_ACCOUNTS)],
  [1, (run) => [traded(run, 'S1', 100, ACCOUNTS, 'same-day'), order('net-same-day-trades', {})]],
  [1, (run) => traded(run, 'NEW', 100, SIMPLE_ACCOUNTS)],
  [6, (run) => traded(run, run.draws.oneOf(['J', 'SHORT', 'CORP', 'CB']), 1_000_000, ACCOUNTS)],
  [3, (run) => traded(run, run.draws.oneOf(Object.keys(FUTURES)), 1, ACCOUNTS)],
  [1, (run) => traded(run, 'FUT', 1, SIMPLE_ACCOUNTS)],
  [1, (run) => (run.market.isEx ? [] : traded(run, 'CALL', 1, ACCOUNTS))],
  [3, overTheCounter],
  [1, loan],
  [3, buyingIn],
  [
    1,
    (run) =>
      clearSwaps(run.newId(), 'CEDAR-H', 'DELTA-H', {
        start: '2025-06-03',
        end: '2026-06-03',
        notional: '1000000000',
      }),
  ],
];

function postponement({ draws, calendar }: MixedRun) {
  const date = calendar.after(draws.oneOf([0, 0, 0, 1, 2]));
  const scope = draws.oneOf([
    {},
    {},
    { kind: 'dvp' },
    { kind: 'gross' },
    { kind: 'non-dvp' },
    { kind: 'gross', participant: 'DELTA' },
  ]);
  return postpone(date, calendar.after(draws.between(1, 2), date), scope);
}

function merger({ calendar }: MixedRun) {
  return [
    order('apply-to-leave', { participant: 'FOX', successor: 'CEDAR' }),
    rule('approve-leaving', 'FOX', { date: calendar.after(1) }),
  ];
}

const ported = { defaulter: 'ECHO', account: 'GUPPY-H' };

export const DISTURBANCES: Moves = [
  [3, ({ draws, calendar }) => closure(calendar.after(draws.between(1, 3)))],
  [3, postponement],
  [
    2,
    ({ draws }) =>
      extend(
        '15:00',
        draws.oneOf([{ direction: 'deliver' }, { kind: 'dvp' }, { kind: 'gross', participant: 'DELTA' }]),
      ),
  ],
  [6, ({ draws }) => designate(draws.oneOf(['MINNOW', 'SPRAT']), draws.oneOf(['ALPHA', 'BRAVO']))],
  [1, merger],
  [
    1,
    () => [
      rule('declare-default', 'ECHO'),
      order('offer-porting', { ...ported, participant: 'TAKER' }),
      order('port-account', { ...ported, to: 'TAKER', ...judgement }),
    ],
  ],
];
