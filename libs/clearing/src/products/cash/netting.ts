import {
  add,
  big,
  type Decimal,
  decimal,
  type DomainEvent,
  entryOf,
  negate,
  type Posting,
  type StagePlan,
  sumOf,
} from '@seisan/kernel';
import { ownersIn } from '../../house/books/balances';
import { YEN } from '../../house/books/chart';
import { planInGroups } from '../../house/day/plans';
import { participantOf } from '../../house/membership/members';
import { instruct } from '../../house/settlement/events';
import type { Instruction } from '../../house/settlement/state';
import { type Deadlines, deadlinesFor } from './deadlines';
import { defineEvent, type WithCash } from './define';
import { isDueBy, openBooks } from './obligations';
import type { Netting, NettingRun } from './runs';
import type { Turnover } from './state';

const PREFIXES: Record<Netting, string> = {
  dvp: 'DVP',
  'non-dvp': 'NDVP',
  'same-day': 'SAME',
  'buy-in': 'BUYIN',
};

/** `DVP-20250403-ALPHA` for the money, and `DVP-20250403-ALPHA:7203` for an issue. */
export function netInstructionId(
  { netting, date, round }: NettingRun,
  participant: string,
  instrument?: string,
): string {
  const run = `${PREFIXES[netting]}-${date.replaceAll('-', '')}${round === undefined ? '' : `.${round}`}`;
  return instrument === undefined ? `${run}-${participant}` : `${run}-${participant}:${instrument}`;
}

export function addTurnover(state: WithCash, book: string, account: string, amount: Decimal): void {
  const byParticipant = entryOf(state.cash.turnover, book, () => new Map<string, Turnover>());
  const turnover = entryOf(byParticipant, participantOf(state, account).id, () => ({
    trades: 0,
    amount: '0',
  }));
  turnover.trades += 1;
  turnover.amount = add(turnover.amount, amount);
}

/** A participant's accounts were to collect exactly as much of an asset as they were to deliver. */
export const ObligationsCancelledOut = defineEvent<{ participant: string; asset: string }>({
  type: 'ObligationsCancelledOut',
  summary: "A participant's accounts netted to nothing in an asset, so nothing is instructed.",
});

interface NettingResult extends NettingRun {
  readonly participant: string;
  /** Its sides of trades and loans, and the yen that they would have moved one by one. */
  readonly trades: number;
  readonly grossAmount: Decimal;
  /** Yen that moves instead, either way. */
  readonly netAmount: Decimal;
}

export const TradesNetted = defineEvent<NettingResult>({
  type: 'TradesNetted',
  summary: 'What netting saved a participant on a day was recorded.',
  subjects: ({ participant }) => [`participant:${participant}`],
  evolve({ cash }, { netting, date, participant }) {
    for (const [book, byParticipant] of cash.turnover) {
      if (isDueBy(book, netting, date)) byParticipant.delete(participant);
      if (byParticipant.size === 0) cash.turnover.delete(book);
    }
  },
});

/** A participant's obligation in one asset over all its accounts, and the postings that clear it from theirs. */
interface NetObligation {
  readonly participant: string;
  readonly asset: string;
  readonly net: Decimal;
  readonly cleared: Posting[];
}

/** One account's balances in one book. */
interface Source {
  readonly book: string;
  readonly account: string;
  readonly holdings: ReadonlyMap<string, Decimal>;
}

/** By participant. An earlier day's are included, which the first release left there when that day was declared closed. */
export function sourcesOf(state: WithCash, { netting, date }: NettingRun): Map<string, Source[]> {
  const sources = new Map<string, Source[]>();
  for (const book of openBooks(state).filter((each) => isDueBy(each, netting, date))) {
    for (const [account, holdings] of ownersIn(state.balances, book)) {
      entryOf(sources, participantOf(state, account).id, () => []).push({ book, account, holdings });
    }
  }
  return sources;
}

function netOf(participant: string, sources: readonly Source[], asset: string): NetObligation {
  let net = '0';
  const cleared: Posting[] = [];
  for (const { book, account, holdings } of sources) {
    const amount = holdings.get(asset);
    if (amount === undefined) continue;
    net = add(net, amount);
    cleared.push([book, account, asset, negate(amount)]);
  }
  return { participant, asset, net, cleared };
}

/** In order. */
function issuesIn(sources: ReadonlyMap<string, readonly Source[]>): string[] {
  const assets = new Set<string>();
  for (const { holdings } of [...sources.values()].flat())
    for (const asset of holdings.keys()) assets.add(asset);
  assets.delete(YEN);
  return [...assets].sort();
}

/** Each participant's net quantity in an issue, where it has one. */
export type Quantities = readonly (readonly [participant: string, quantity: number])[];

/** A unit for each issue in which something is to move. The obligations stay as they are. */
export function planByIssue(
  state: WithCash,
  run: NettingRun,
  events: (instrument: string, quantities: Quantities) => DomainEvent[],
): StagePlan {
  const sources = sourcesOf(state, run);
  return {
    units: issuesIn(sources),
    run(instrument) {
      const quantities = Array.from(
        sources,
        ([participant, own]) => [participant, Number(netOf(participant, own, instrument).net)] as const,
      ).filter(([, quantity]) => quantity !== 0);
      return quantities.length > 0 ? events(instrument, quantities) : [];
    },
  };
}

/** `net` is to collect or receive, or if negative to deliver or pay. */
export function netInstruction(
  run: NettingRun,
  deadlines: Deadlines,
  participant: string,
  asset: string,
  net: Decimal,
): Instruction {
  const receives = !net.startsWith('-');
  const size = receives ? net : negate(net);
  const leg =
    asset === YEN
      ? ({ direction: receives ? 'receive' : 'pay', amount: size } as const)
      : ({ direction: receives ? 'collect' : 'deliver', instrument: asset, quantity: Number(size) } as const);
  return {
    id: netInstructionId(run, participant, leg.instrument),
    kind: run.netting,
    participant,
    valueDate: run.date,
    ...leg,
    deadline: deadlines[leg.direction],
  };
}

function instructNet(
  state: WithCash,
  run: NettingRun,
  deadlines: Deadlines,
  { participant, asset, net, cleared }: NetObligation,
): DomainEvent[] {
  if (net !== '0') return instruct(state, netInstruction(run, deadlines, participant, asset, net), cleared);
  return cleared.length === 0 ? [] : [ObligationsCancelledOut({ participant, asset }, cleared)];
}

const MAX_POSTINGS_PER_UNIT = 200;

/** SEC-50(1)2, SEC-54: one quantity for each participant and issue. */
export function planNetSecurities(state: WithCash, run: NettingRun): StagePlan {
  const sources = sourcesOf(state, run);
  const issues = issuesIn(sources);
  const deadlines = deadlinesFor(state, run.netting, run.date);
  return planInGroups(
    Array.from(sources, ([participant, own]) => ({
      name: participant,
      members: issues,
      perUnit: Math.ceil(MAX_POSTINGS_PER_UNIT / own.length),
      run: (issue: string) => instructNet(state, run, deadlines, netOf(participant, own, issue)),
    })),
  );
}

/** SEC-50(1)1, SEC-54: one amount for each participant. `also` adds parties to it, and events to each one's. */
export function planNetMoney(
  state: WithCash,
  run: NettingRun,
  also?: { parties: Iterable<string>; events(participant: string, net: Decimal): DomainEvent[] },
): StagePlan {
  const sources = sourcesOf(state, run);
  const deadlines = deadlinesFor(state, run.netting, run.date);
  const turnovers = [...state.cash.turnover].flatMap(([book, each]) =>
    isDueBy(book, run.netting, run.date) ? [each] : [],
  );
  return {
    units: new Set([
      ...[...sources].flatMap(([participant, own]) =>
        own.some(({ holdings }) => holdings.has(YEN)) ? participant : [],
      ),
      ...turnovers.flatMap((each) => [...each.keys()]),
      ...(also?.parties ?? []),
    ]),
    run(participant) {
      const obligation = netOf(participant, sources.get(participant) ?? [], YEN);
      const own = turnovers.flatMap((each) => each.get(participant) ?? []);
      const netted = TradesNetted({
        ...run,
        participant,
        trades: own.reduce((total, { trades }) => total + trades, 0),
        grossAmount: decimal(sumOf(own.map(({ amount }) => amount))),
        netAmount: decimal(big(obligation.net).abs()),
      });
      return [
        ...(own.length > 0 ? [netted] : []),
        ...(also?.events(participant, obligation.net) ?? []),
        ...instructNet(state, run, deadlines, obligation),
      ];
    },
  };
}
