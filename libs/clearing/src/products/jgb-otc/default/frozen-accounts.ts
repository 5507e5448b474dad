import {
  add,
  decimal,
  type DomainEvent,
  type IsoDate,
  move,
  negate,
  type Posting,
  sumOf,
} from '@seisan/kernel';
import { YEN } from '../../../house/books/chart';
import { businessDaysAfter, nextBusinessDay } from '../../../house/day/business-days';
import { type Defaulter, OriginalTradesRecorded, resultOf } from '../../../house/defaults/case';
import { planFor } from '../../../house/define';
import { participantNamed, participantOf } from '../../../house/membership/members';
import { amountFor, ENTITLEMENTS } from '../../../house/open-business/entitlements';
import { incomeBetween } from '../../../house/securities/distributions';
import { InstructionRevised } from '../../../house/settlement/events';
import { type OpenInstruction, placeOf } from '../../../house/settlement/state';
import { isFrozen } from '../close/marking';
import type { Stage, WithJgbOtc } from '../define';
import type { Leg } from '../leg';
import { giveUp, JGB_VARIATION_BOOK, legsOf, netted, nettingAccounts, placeFor, takeOn } from '../legs';
import { JGB_OTC } from '../state';
import { deliveriesUnderWay, isUndelivered, legLeftIn } from '../unsettled';
import { variationPaidBy } from '../valuation';
import { JgbAccountWoundUp, JgbLegsCarried } from './events';

/** In order of id. */
export function nettingAccountsOf(state: WithJgbOtc, defaulter: string): string[] {
  return [...nettingAccounts(state)]
    .filter((account) => participantOf(state, account).id === defaulter)
    .sort();
}

/** JGB-20, 21. A trade whose day has come counts until its delivery has been made. */
function originalTradesOf(state: WithJgbOtc, defaulter: string): DomainEvent[] {
  const underWay = deliveriesUnderWay(state);
  const unsettled = participantNamed(state, defaulter).accounts.flatMap((account) =>
    [...(state.jgbOtc.turnover.get(account)?.values() ?? [])].filter(
      (turnover) =>
        turnover.date > state.day.businessDate || isUndelivered(state, turnover, underWay.get(account)),
    ),
  );
  const total = decimal(sumOf(unsettled.map((turnover) => turnover.total)));
  if (total === '0') return [];
  const trusts = new Map(
    [...state.jgbOtc.trustAccounts]
      .filter((account) => !isFrozen(state, account))
      .sort()
      .map((account) => [account, '0']),
  );
  for (const [account, amount] of unsettled.flatMap(({ withTrusts }) => [...withTrusts])) {
    const soFar = trusts.get(account);
    if (soFar !== undefined) trusts.set(account, add(soFar, amount));
  }
  return [OriginalTradesRecorded({ defaulter, total, trustAccounts: Object.fromEntries(trusts) })];
}

const recordOriginalTrades: Stage<Defaulter> = {
  name: 'record-original-jgb-trades',
  plan: (state, _context, { participant }) => ({
    units: [participant],
    run: (id) => originalTradesOf(state, id),
  }),
};

/** Bonds that move to a later day leave their coupons behind, which the other side is paid, or pays, in cash. */
function couponsMissed(state: WithJgbOtc, account: string, leg: Leg, to: IsoDate): Posting[] {
  return incomeBetween(state, leg.asset, leg.date, to).flatMap((income) =>
    move(
      amountFor(state, income, leg.amount),
      YEN,
      ENTITLEMENTS,
      placeFor(account, { date: to, coupon: true }),
    ),
  );
}

/** A delivery that will not be made becomes an obligation again, for the next business day. */
function takeBack(state: WithJgbOtc, account: string, open: OpenInstruction): DomainEvent {
  const { asset, amount } = legLeftIn(open);
  const date = nextBusinessDay(state);
  // The coupons up to today have been passed on under the instruction.
  const missed = couponsMissed(state, account, { date: state.day.businessDate, asset, amount }, date);
  return InstructionRevised({ ...open.instruction, status: 'set-off' }, [
    ...move(amount, asset, placeOf(open), placeFor(account, { date })),
    ...missed,
  ]);
}

export function takingBack(name: string, applies: (state: WithJgbOtc, account: string) => boolean): Stage {
  return {
    name,
    plan: (state) =>
      planFor(
        [...deliveriesUnderWay(state)]
          .filter(([account]) => applies(state, account))
          .flatMap(([account, legs]) => legs.map((open) => ({ account, open }))),
        ({ open }) => open.instruction.id,
        ({ account, open }) => [takeBack(state, account, open)],
      ),
  };
}

function tidy(state: WithJgbOtc, account: string, earliest: IsoDate): DomainEvent[] {
  const legs = legsOf(state, account);
  const missed = legs.filter(({ date }) => date < earliest);
  const carried = missed.map(({ asset, amount }) => ({ date: earliest, asset, amount }));
  const left = netted([...carried, ...legs.filter(({ date }) => date >= earliest)]);
  if (left.some(({ asset }) => asset !== YEN)) {
    const postings = [
      ...giveUp(account, missed),
      ...takeOn(account, carried),
      ...missed.flatMap((leg) => couponsMissed(state, account, leg, earliest)),
    ];
    return missed.length > 0 ? [JgbLegsCarried({ account, to: earliest }, postings)] : [];
  }
  const money = decimal(sumOf(legs.filter(({ asset }) => asset === YEN).map(({ amount }) => amount)));
  const variation = variationPaidBy(state, account);
  const result = add(money, variation);
  const postings = [
    ...giveUp(account, legs),
    [JGB_VARIATION_BOOK, account, YEN, negate(variation)] as const,
    [...resultOf(account, JGB_OTC), YEN, result] as const,
  ].filter(([, , , amount]) => amount !== '0');
  return [JgbAccountWoundUp({ defaulter: participantOf(state, account).id, account, result }, postings)];
}

/** Carries what defaulters have missed to the first day on which another could meet it, and winds up what is empty. */
export function tidying(
  name: string,
  daysAhead: number,
  isDue: (state: WithJgbOtc) => boolean = () => true,
): Stage {
  return {
    name,
    plan: (state) => ({
      units: isDue(state) ? [...nettingAccounts(state)].filter((account) => isFrozen(state, account)) : [],
      run: (account) => tidy(state, account, businessDaysAfter(state, state.day.businessDate, daysAhead)),
    }),
  };
}

export const tidyFrozenAccounts = tidying('tidy-frozen-jgb-accounts', 1);

/** By then the next day's instructions have gone out without the defaulter's. */
export const carryPastTheClose = tidying('carry-frozen-jgb-legs', 2);

/** What follows the declaration of a default. */
export const FREEZING_JGB_OTC = [
  recordOriginalTrades,
  takingBack('take-back-defaulted-jgb-deliveries', isFrozen),
  tidyFrozenAccounts,
] as const;
