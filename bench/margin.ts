// Margin, in process and in the time that this process spends on a processor, so other work disturbs it little.
import { type ClearingState, INQUIRIES, RULEBOOK } from '@seisan/clearing';
import { addBusinessDays, type Context, evolve, isRejection, known, type Rejection } from '@seisan/kernel';
import { MarginRun } from '../libs/clearing/src/house/margin/margin-run';
import { milliseconds, percentile, report } from './figures';
import { type Draw, draws, firm, HISTORY_DAYS } from './market';

const TODAY = '2025-04-01';
const CONTEXT: Context = {
  now: `${TODAY}T08:00:00+09:00`,
  caller: { id: 'bench', role: 'operator' },
  position: 1,
  recalled: undefined,
};
const UNDERLYINGS = ['INDEX_A', 'INDEX_B', 'INDEX_C', 'INDEX_D'];
const MONTHS = ['2025-05-08', '2025-06-12', '2025-07-10', '2025-09-11', '2025-12-11'];
const LEVEL = 30_000;
const STRESS_PERCENTS = ['-20', '-10', '10', '20'];
/** The default model's 1,250 moves, as they were and as scaled. */
const SCENARIOS = 2 * 1250 + STRESS_PERCENTS.length;
const SERIES = 2000;
const FUTURES = 20;
const ACCOUNTS_EACH = 50;

/** Lots by the number of their series: negative if short. */
type Portfolio = readonly (readonly [series: number, lots: number])[];
type Pair = readonly [holder: string, other: string];

function millisecondsFor(work: () => unknown): number {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

const medianOf = (times: readonly number[]): number => percentile(times, 50);

function accepted<T>(answer: T | Rejection): T {
  if (isRejection(answer)) throw new Error(answer.data.detail);
  return answer;
}

function send(state: ClearingState, command: string, body: object): void {
  const events = accepted(known(RULEBOOK.commands.get(command), command).decide(state, body, CONTEXT));
  for (const event of events) evolve(RULEBOOK, state, event);
}

const instrumentOf = (series: number): string => `S${series}`;

function recordPrices(state: ClearingState, draw: Draw): void {
  const forward = String(LEVEL + Math.floor(draw() * 300));
  const prices = Array.from({ length: SERIES }, (_, series) => ({
    instrument: instrumentOf(series),
    ...(series < FUTURES
      ? { price: forward }
      : { price: '500', forward, volatility: (18 + draw() * 8).toFixed(2) }),
  }));
  send(state, 'record-prices', { date: TODAY, prices });
}

/** Futures and options on four indices, each with its history and its volatility's. */
function market(draw: Draw): ClearingState {
  const state = RULEBOOK.initialState();
  send(state, 'open-ledger', { ledgerId: 'bench', simulated: true });
  const dates = Array.from({ length: HISTORY_DAYS }, (_, day) => addBusinessDays(TODAY, day - HISTORY_DAYS));
  const walk = (underlying: string, level: number): void => {
    const closes = dates.map((date) => ({ date, price: (level *= 1 + (draw() - 0.5) * 0.03).toFixed(2) }));
    send(state, 'record-history', { underlying, closes });
  };
  for (const underlying of UNDERLYINGS) {
    walk(underlying, LEVEL);
    walk(`${underlying}.VOL`, 20);
  }
  STRESS_PERCENTS.forEach((percent, place) => {
    const moves = UNDERLYINGS.map((factor) => ({ factor, percent }));
    send(state, 'register-stress-scenario', { scenario: `STRESS_${place}`, moves });
  });
  for (let series = 0; series < SERIES; series++) {
    const strike = String(LEVEL + 125 * Math.round((draw() - 0.5) * 120));
    send(state, 'list-instrument', {
      instrument: instrumentOf(series),
      underlying: UNDERLYINGS[series % UNDERLYINGS.length],
      lastTradingDay: MONTHS[series % MONTHS.length],
      multiplier: '1000',
      tick: '1',
      ...(series < FUTURES
        ? { kind: 'index-future' }
        : { kind: 'index-option', right: draw() < 0.5 ? 'call' : 'put', strike }),
    });
  }
  recordPrices(state, draw);
  return state;
}

/** An account with each of two participants. */
function openPair(state: ClearingState, pair: number): Pair {
  const open = (side: string): string => {
    const participant = `${side}${Math.floor(pair / ACCOUNTS_EACH)}`;
    if (pair % ACCOUNTS_EACH === 0) send(state, 'admit-participant', firm(participant, ['index']));
    const account = `${participant}-${pair}`;
    send(state, 'open-account', { participant, account });
    return account;
  };
  return [open('BUY'), open('SELL')];
}

/** Lots in so many different series. */
function portfolio(draw: Draw, positions: number): Portfolio {
  const lots = new Map<number, number>();
  while (lots.size < positions)
    lots.set(Math.floor(draw() * SERIES), Math.ceil(draw() * 20) * (draw() < 0.5 ? 1 : -1));
  return [...lots];
}

/** The two accounts face each other. */
function hold(state: ClearingState, [holder, other]: Pair, lots: Portfolio): void {
  for (const [series, held] of lots) {
    const [buyer, seller] = held > 0 ? [holder, other] : [other, holder];
    RULEBOOK.post(state, [
      ['long', buyer, instrumentOf(series), String(Math.abs(held))],
      ['short', seller, instrumentOf(series), String(-Math.abs(held))],
    ]);
  }
}

/** The baseline's profits, a row for each series. It is given them, and does no pricing. */
function profitTable(draw: Draw): Float64Array[] {
  return Array.from({ length: SERIES }, () => Float64Array.from({ length: SCENARIOS }, () => draw() - 0.5));
}

function plainWorstLoss(table: readonly Float64Array[], lots: Portfolio): number {
  const total = new Float64Array(SCENARIOS);
  for (const [series, held] of lots) {
    const profits = known(table[series], 'a row of profits');
    for (let scenario = 0; scenario < total.length; scenario++)
      total[scenario] = (total[scenario] ?? 0) + held * (profits[scenario] ?? 0);
  }
  let worst = 0;
  for (let scenario = 0; scenario < total.length; scenario++) worst = Math.min(worst, total[scenario] ?? 0);
  return -worst;
}

/** In milliseconds, each the median of three: a close's whole assessments at new prices, and the plain loop. */
function marginOfAccounts(accounts: number, positions: number): { margin: number; baseline: number } {
  const draw = draws(1);
  const state = market(draw);
  const portfolios: Portfolio[] = [];
  for (let pair = 0; pair < accounts / 2; pair++) {
    const lots = portfolio(draw, positions);
    hold(state, openPair(state, pair), lots);
    portfolios.push(
      lots,
      lots.map(([series, held]) => [series, -held]),
    );
  }
  const table = profitTable(draw);

  const rounds = Array.from({ length: 3 }, () => {
    recordPrices(state, draw);
    const margin = millisecondsFor(() => {
      const run = new MarginRun(state, 'close');
      const plan = run.plan((account) => {
        const { method } = run.assess(account);
        if (method !== 'historical-simulation') throw new Error(`${account} was margined by ${method}.`);
        return [];
      });
      for (const unit of plan.units) plan.run(unit);
    });
    return { margin, baseline: millisecondsFor(() => portfolios.map((lots) => plainWorstLoss(table, lots))) };
  });
  return {
    margin: medianOf(rounds.map(({ margin }) => margin)),
    baseline: medianOf(rounds.map(({ baseline }) => baseline)),
  };
}

/**
 * In milliseconds: a what-if of one trade, the first after every price has changed, and the plain loop over the same
 * positions. The account trades between one what-if and the next.
 */
function whatIfOnLargeAccount(positions: number): {
  whatIf: number;
  afterNewPrices: number;
  baseline: number;
} {
  const draw = draws(2);
  const state = market(draw);
  const pair = openPair(state, 0);
  const lots = portfolio(draw, positions);
  hold(state, pair, lots);
  const table = profitTable(draw);

  const ask = (): void => {
    const trades = [{ instrument: instrumentOf(Math.floor(draw() * SERIES)), side: 'buy', quantity: 5 }];
    accepted(known(INQUIRIES.get('what-if'), 'what-if').answer(state, { account: pair[0], trades }, CONTEXT));
  };
  /** A processor's clock is too coarse for one, so this is the median of twenty means of a hundred. */
  const typical = (work: () => unknown): number =>
    medianOf(
      Array.from(
        { length: 20 },
        () => millisecondsFor(() => Array.from({ length: 100 }).forEach(work)) / 100,
      ),
    );

  const afterNewPrices = Array.from({ length: 3 }, () => {
    recordPrices(state, draw);
    return millisecondsFor(ask);
  });
  return {
    whatIf: typical(() => {
      hold(state, pair, portfolio(draw, 1));
      ask();
    }),
    afterNewPrices: medianOf(afterNewPrices),
    baseline: typical(() => plainWorstLoss(table, lots)),
  };
}

export function margin(): void {
  const close = marginOfAccounts(10_000, 50);
  report('margin for 10,000 accounts of 50 positions', milliseconds, close.margin, close.baseline);
  const { whatIf, afterNewPrices, baseline } = whatIfOnLargeAccount(2000);
  report('what-if on an account of 2,000 positions', milliseconds, whatIf, baseline);
  report('  the first after every price has changed', milliseconds, afterNewPrices);
}
