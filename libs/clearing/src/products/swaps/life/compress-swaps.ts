import {
  decimal,
  entryOf,
  Field,
  is,
  isRejection,
  known,
  Optional,
  reject,
  type Rejection,
} from '@seisan/kernel';
import { following } from '@seisan/pricing';
import { accountId, recordId } from '../../../fields';
import { findAccount, participantOf, refuseIfDefaulted } from '../../../house/membership/members';
import { defineCommand, defineEvent, type WithSwaps } from '../define';
import { calendarOf } from '../market/calendars';
import { paidThrough } from '../market/market';
import { addSwaps, findSwaps, MAX_SWAPS_NAMED, removeSwaps } from '../portfolio';
import {
  canonicalTerms,
  opposite,
  type Swap,
  swapNotional,
  swapRate,
  type SwapTerms,
  withIds,
} from '../terms';
import { legsOf, percentOf, plus, stepsOf } from '../valuation/flows';

export interface Compression {
  readonly account: string;
  readonly ended: readonly string[];
  readonly opened: readonly Swap[];
}

/** It has no postings, since neither leg of any asset changes. */
export const SwapsCompressed = defineEvent<Compression>({
  type: 'SwapsCompressed',
  summary: "An account's swaps were replaced by fewer with the same cash flows.",
  subjects: ({ account, ended, opened }) => [
    `account:${account}`,
    ...[...ended, ...opened.map(({ swapId }) => swapId)].map((swapId) => `swap:${swapId}` as const),
  ],
  evolve({ swaps }, { account, ended, opened }) {
    removeSwaps(swaps, account, ended);
    addSwaps(swaps, account, opened);
  },
});

const magnitude = (value: bigint): bigint => (value < 0n ? -value : value);

const greatestCommonDivisor = (a: bigint, b: bigint): bigint =>
  b === 0n ? magnitude(a) : greatestCommonDivisor(b, a % b);

/**
 * The fewest swaps with exactly the net legs of some that share their dates. That is one at the average rate,
 * if it can be written exactly; else two, at the rates on either side of it on the grid of the given rates.
 */
function equivalentOf(first: SwapTerms, swaps: readonly SwapTerms[]): SwapTerms[] {
  const { notional, fixed } = swaps.map(legsOf).reduce(plus);
  const at = (received: bigint, rate: bigint): SwapTerms[] =>
    received === 0n
      ? []
      : [
          {
            ...canonicalTerms(first),
            notional: decimal(String(magnitude(received))),
            fixedRate: percentOf(rate),
            paysFixed: received > 0n,
          },
        ];
  if (notional === 0n && fixed === 0n) return [];
  if (notional !== 0n && fixed % notional === 0n) return at(notional, fixed / notional);

  const base = stepsOf(first.fixedRate);
  const grid = swaps.map(({ fixedRate }) => stepsOf(fixedRate) - base).reduce(greatestCommonDivisor);
  const excess = (fixed - notional * base) / grid;
  const whole = notional === 0n ? 0n : excess / notional - (excess * notional < 0n ? 1n : 0n);
  const rest = excess - whole * notional;
  return [...at(notional - rest, base + whole * grid), ...at(rest, base + (whole + 1n) * grid)];
}

/** Its fee, once paid, is no longer a term that tells it from others. */
function asItStands(state: WithSwaps, swap: SwapTerms): SwapTerms {
  const calendar = calendarOf(state, swap.currency);
  const isPaid =
    swap.upfrontFee && following(swap.upfrontFee.date, calendar.isPaymentDay) <= paidThrough(state);
  return canonicalTerms(isPaid ? { ...swap, upfrontFee: undefined } : swap);
}

/** Steps and fees do not scale with the notional, so a swap that has them nets only with its exact opposite. */
const isBespoke = ({ notionalSteps, upfrontFee }: SwapTerms): boolean => Boolean(notionalSteps ?? upfrontFee);

/** Equal for swaps that can be netted. */
function likenessOf(terms: SwapTerms, blend = false): string {
  if (isBespoke(terms)) return JSON.stringify(terms.paysFixed ? terms : opposite(terms));
  return JSON.stringify({ ...terms, notional: '', paysFixed: '', fixedRate: blend ? '' : terms.fixedRate });
}

function netted(state: WithSwaps, alike: readonly Swap[]): { group: Swap[]; equivalent: SwapTerms[] } {
  const terms = asItStands(state, known(alike[0], 'a swap'));
  if (!isBespoke(terms)) return { group: [...alike], equivalent: equivalentOf(terms, alike) };
  const [paying, receiving] = [
    alike.filter((swap) => swap.paysFixed),
    alike.filter((swap) => !swap.paysFixed),
  ];
  return {
    group: [...paying.slice(0, receiving.length), ...receiving.slice(0, paying.length)],
    equivalent: [],
  };
}

function refuseUnlessWithinLimits(swaps: readonly SwapTerms[]): Rejection | undefined {
  const unfit = swaps.find(
    ({ notional, fixedRate }) => !swapNotional.accepts(notional) || !swapRate.accepts(fixedRate),
  );
  if (!unfit) return undefined;
  const { notional, fixedRate } = unfit;
  const detail = `That would leave ${notional} at ${fixedRate}%, which is outside the limits of a swap.`;
  return reject('compression-out-of-range', 'IRS-53-2', detail, { notional, fixedRate });
}

class CompressSwaps {
  @Field(accountId)
  account!: string;

  @Field(
    is.listOf(recordId, 2, MAX_SWAPS_NAMED),
    'Those that match in currency, schedule and spread are netted.',
  )
  swapIds!: string[];

  @Optional(is.flag, 'Coupon blending: net swaps whose fixed rates differ, too.')
  blend?: boolean;
}

export const compressSwaps = defineCommand({
  name: 'compress-swaps',
  summary: "Replace an account's swaps by fewer with the same net cash flows (IRS-53, 53-2)",
  body: CompressSwaps,
  roles: ['participant'],
  actsFor: ({ account }) => account,
  decide(state, { account, swapIds, blend }, { position }) {
    const found = findAccount(state, account);
    const swaps = isRejection(found)
      ? found
      : (refuseIfDefaulted(participantOf(state, account)) ?? findSwaps(state, account, swapIds));
    if (isRejection(swaps)) return swaps;

    const alike = new Map<string, Swap[]>();
    for (const swap of swaps) entryOf(alike, likenessOf(asItStands(state, swap), blend), () => []).push(swap);
    const savings = [...alike.values()]
      .map((group) => netted(state, group))
      .filter(({ group, equivalent }) => equivalent.length < group.length);
    if (savings.length === 0) {
      const matching = blend ? 'currency, schedule and spread' : 'currency, schedule, spread and fixed rate';
      return reject(
        'nothing-to-compress',
        blend ? 'IRS-53-2' : 'IRS-53',
        `Netting by ${matching} leaves as many swaps.`,
      );
    }
    const opened = withIds(
      savings.flatMap(({ equivalent }) => equivalent),
      position,
    );
    const ended = savings.flatMap(({ group }) => group.map(({ swapId }) => swapId));
    return refuseUnlessWithinLimits(opened) ?? [SwapsCompressed({ account, ended, opened })];
  },
});
