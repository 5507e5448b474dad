import {
  big,
  type Context,
  type Decimal,
  type DomainEvent,
  Field,
  hasPassed,
  is,
  type IsoDate,
  isRejection,
  reject,
  type Rejection,
} from '@seisan/kernel';
import { accountId, instrumentId } from '../../../fields';
import { refuseIfRepeated } from '../../../house/market-data/prices';
import { owns, refuseUnlessAbleToClear } from '../../../house/membership/members';
import { AMENDMENT_OF_2024 } from '../../../house/parameters/amendment';
import { defineParameter } from '../../../house/parameters/parameter';
import type { Kind } from '../../listed/products';
import { findSeries } from '../../listed/series';
import type { Series } from '../../listed/terms';
import { defineCommand, defineEvent, type WithSwaps } from '../define';
import { SwapRisk } from '../risk/swap-risk';
import type { Cover, Lots } from '../state';
import { timeOf } from '../timetable';
import { coversOn, withinPosition } from './covered-lots';
import { bothAccounts, futuresAccountOf, notAUser, refuseIfChangingBroker, SwapAccount } from './users';

const RATE_FUTURES = ['jgb-future', 'mini-jgb-future', 'tona-future'] as const;

export const MAX_CROSS_MARGINED_SERIES = 40;

const crossMarginKinds = defineParameter<Kind[]>({
  name: 'cross-margin-kinds',
  summary: 'The futures that can be margined with swaps',
  rule: 'IRS-H-3-2',
  source: 'rulebook',
  type: is.listOf(is.oneOf<Kind>(RATE_FUTURES), 0, RATE_FUTURES.length),
  initial: ['jgb-future', 'mini-jgb-future'],
  revisions: [{ effectiveDate: AMENDMENT_OF_2024, value: [...RATE_FUTURES] }],
});

/** A month on its last trading day is about to be delivered or settled, and hedges nothing for five days more. */
export function isCrossMarginable(state: WithSwaps, series: Series | undefined): boolean {
  return (
    series !== undefined &&
    crossMarginKinds.in(state).includes(series.kind) &&
    series.lastTradingDay > state.day.businessDate &&
    state.marketData.settlementPrices.has(series.instrument)
  );
}

export const CrossMarginRequested = defineEvent<Cover & { date: IsoDate }>({
  type: 'CrossMarginRequested',
  summary: 'A futures clearer asked for futures to be margined with swaps.',
  subjects: bothAccounts,
  evolve({ swaps }, { account, futuresAccount, positions }) {
    swaps.coverRequests.set(account, { account, futuresAccount, positions, accepted: false });
  },
});

export const REQUEST_OUTCOMES = ['accepted', 'declined', 'lapsed'] as const;

export const CrossMarginAnswered = defineEvent<
  Omit<Cover, 'positions'> & { date: IsoDate; outcome: (typeof REQUEST_OUTCOMES)[number] }
>({
  type: 'CrossMarginAnswered',
  summary: 'A request for cross-margining was answered, or lapsed.',
  subjects: bothAccounts,
  evolve({ swaps: { coverRequests } }, { account, outcome }) {
    const request = coverRequests.get(account);
    if (request && outcome === 'accepted') coverRequests.set(account, { ...request, accepted: true });
    else coverRequests.delete(account);
  },
});

export function marginsOf(
  risk: SwapRisk,
  { account, positions }: Cover,
): { without: Decimal; with: Decimal; isLower: boolean } {
  const swaps = risk.swapsIn(account);
  const margins = { without: risk.marginWith(swaps, []), with: risk.marginWith(swaps, positions) };
  return { ...margins, isLower: big(margins.with).lt(margins.without) };
}

/** IRS-H-42-6. The figures are the swap clearer's to see. Taking all the futures back needs no test. */
function refuseUnlessLower(state: WithSwaps, cover: Cover, { caller }: Context): Rejection | undefined {
  if (cover.positions.length === 0) return undefined;
  const { isLower, ...figures } = marginsOf(new SwapRisk(state), cover);
  if (isLower) return undefined;
  const detail = `These futures would not lower the swap margin of ${cover.account}.`;
  return reject(
    'margin-not-lowered',
    'IRS-H-42-6',
    detail,
    owns(state, caller, cover.account) ? figures : {},
  );
}

function refuseIfTooLate(state: WithSwaps, { now }: Context): Rejection | undefined {
  const deadline = timeOf(state, 'crossMargin');
  if (!hasPassed(deadline, now)) return undefined;
  return reject('cross-margin-too-late', 'IRS-84-4', `Today's cross-margining closed at ${deadline}.`, {
    deadline,
  });
}

function refuseUnlessEligible(state: WithSwaps, { instrument }: Lots): Rejection | undefined {
  const series = findSeries(state, instrument);
  if (isRejection(series)) return series;
  if (isCrossMarginable(state, series)) return undefined;
  const kinds = crossMarginKinds.in(state);
  const detail = `${instrument} is not a ${kinds.join(' or ')} with a settlement price and a day's trading left after today.`;
  return reject('not-cross-marginable', 'IRS-H-3-2', detail, { instrument, kinds });
}

/** SEC-73-15-2. What other users of the account have, or have asked for, is not this user's. */
function refuseIfBeyondPosition(state: WithSwaps, cover: Cover): Rejection | undefined {
  const claims = new Map([
    ...coversOn(state, cover.futuresAccount).map((each) => [each.account, each] as const),
    ...state.swaps.coverRequests,
  ]);
  const others = [...claims.values()].filter(
    (each) => each.account !== cover.account && each.futuresAccount === cover.futuresAccount,
  );
  const free = withinPosition(state, cover, others);
  const freeIn = (wanted: Lots): number =>
    free.find(({ instrument }) => instrument === wanted.instrument)?.lots ?? 0;
  const beyond = cover.positions.find((wanted) => freeIn(wanted) !== wanted.lots);
  if (!beyond) return undefined;
  const detail = `${cover.futuresAccount} has ${freeIn(beyond)} of ${beyond.instrument} to cross-margin, not ${beyond.lots}.`;
  return reject('exceeds-futures-position', 'SEC-73-15-2', detail, { ...beyond, available: freeIn(beyond) });
}

function refuseIfPassed({ swaps }: WithSwaps, account: string): Rejection | undefined {
  if (!swaps.passedFutures.has(account)) return undefined;
  return reject(
    'futures-have-passed',
    'IRS-84-5',
    `${account} still holds futures that passed to it in a default.`,
    { account },
  );
}

export class FuturesLots {
  @Field(instrumentId)
  instrument!: string;

  @Field(
    is.where(
      is.integer(-1e9, 1e9),
      'a whole number of up to 1000000000 either way, but not 0',
      (lots) => lots !== 0,
    ),
    'Negative if short.',
  )
  lots!: number;
}

class RequestCrossMargin extends SwapAccount {
  @Field(accountId)
  futuresAccount!: string;

  @Field(
    is.listOf(is.objectOf(FuturesLots), 0, MAX_CROSS_MARGINED_SERIES),
    'In place of those cross-margined now. None takes them all back.',
  )
  positions!: FuturesLots[];
}

export const requestCrossMargin = defineCommand({
  name: 'request-cross-margin',
  summary: "As the futures clearer, ask for a user's futures to be margined with its swaps (SEC-73-15-2)",
  body: RequestCrossMargin,
  roles: ['participant'],
  actsFor: ({ futuresAccount }) => futuresAccount,
  decide(state, cover, context) {
    const { account, futuresAccount, positions } = cover;
    if (futuresAccountOf(state, account) !== futuresAccount) return notAUser(account);
    return (
      refuseIfRepeated(
        'positions',
        'instrument',
        positions.map(({ instrument }) => instrument),
      ) ??
      refuseUnlessAbleToClear(state, futuresAccount, 'jgb-futures') ??
      refuseIfPassed(state, account) ??
      refuseIfChangingBroker(state, account) ??
      refuseIfTooLate(state, context) ??
      positions.map((lots) => refuseUnlessEligible(state, lots)).find(Boolean) ??
      refuseIfBeyondPosition(state, cover) ??
      refuseUnlessLower(state, cover, context) ?? [
        CrossMarginRequested({ ...cover, date: state.day.businessDate }),
      ]
    );
  },
});

export function answered(
  { day }: WithSwaps,
  { account, futuresAccount }: Cover,
  outcome: (typeof REQUEST_OUTCOMES)[number],
): DomainEvent {
  return CrossMarginAnswered({ account, futuresAccount, date: day.businessDate, outcome });
}

function findRequest({ swaps }: WithSwaps, account: string): Cover | Rejection {
  const request = swaps.coverRequests.get(account);
  if (request && !request.accepted) return request;
  return reject('no-cross-margin-request', 'IRS-84-4', `No request for ${account} is waiting.`, { account });
}

export const acceptCrossMargin = defineCommand({
  name: 'accept-cross-margin',
  summary: "As the swap clearer, consent to a request; it takes effect at the day's close (IRS-84-4)",
  body: SwapAccount,
  roles: ['participant'],
  actsFor: ({ account }) => account,
  decide(state, { account }, context) {
    const request = findRequest(state, account);
    if (isRejection(request)) return request;
    return (
      refuseUnlessAbleToClear(state, account, 'swaps') ??
      refuseIfTooLate(state, context) ??
      refuseUnlessLower(state, request, context) ?? [answered(state, request, 'accepted')]
    );
  },
});

export const declineCrossMargin = defineCommand({
  name: 'decline-cross-margin',
  summary: 'As the swap clearer, refuse a request (IRS-84-4)',
  body: SwapAccount,
  roles: ['participant'],
  actsFor: ({ account }) => account,
  decide(state, { account }) {
    const request = findRequest(state, account);
    return isRejection(request) ? request : [answered(state, request, 'declined')];
  },
});
