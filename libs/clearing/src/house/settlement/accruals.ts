import { big, type Decimal, decimal, negate, type Place, type Posting, smaller } from '@seisan/kernel';
import { addHolding, balanceOf } from '../books/balances';
import { BOOKS, YEN } from '../books/chart';
import { askLines } from '../lines';
import { type Service, SERVICES } from '../services';
import type { HouseState } from '../state';
import type { Origin } from './state';

/**
 * Yen that the next close will net into a payment. Each posting names the service that it arose in, because that
 * decides which waterfall bears it if it is never paid.
 */

/** Yen for an account to receive, or if negative to pay. Every posting to `accrued` but the netting is made here. */
export function accrual(account: string, service: Service, yen: Decimal): Posting {
  return [BOOKS.accrued, account, YEN, yen, service];
}

/** An accrual, and its other side. */
export function accrue(account: string, service: Service, yen: Decimal, from: Place): Posting[] {
  return yen === '0' ? [] : [[...from, YEN, negate(yen)], accrual(account, service, yen)];
}

const UNNAMED = '';

/** The first release's postings name no service. Theirs is that of the instrument which their event is about. */
function serviceOfUnnamed(state: HouseState, account: string, data: unknown): Service | undefined {
  const { instrument } = (data ?? {}) as { readonly instrument?: string };
  if (instrument === undefined) return undefined;
  return (
    askLines(({ crossMargin }) => crossMargin?.serviceOfPassed(state, account, instrument)) ??
    askLines(({ openBusiness }) => openBusiness.serviceOfAsset(state, instrument))
  );
}

/** Run with every event's postings. */
export function keepAccruals(state: HouseState, postings: readonly Posting[], data: unknown): void {
  for (const [book, account, , amount, service] of postings) {
    if (book !== BOOKS.accrued) continue;
    addHolding(
      state.settlement.accruals,
      account,
      service ?? serviceOfUnnamed(state, account, data) ?? UNNAMED,
      amount,
    );
  }
}

/** For the `evolve` of a netting, which empties each account with one posting. */
export function forgetNetted({ balances, membership, settlement }: HouseState, participant: string): void {
  for (const account of membership.participants.get(participant)?.accounts ?? []) {
    if (balanceOf(balances, BOOKS.accrued, account, YEN) === '0') settlement.accruals.delete(account);
  }
}

/**
 * An account's accruals by service. An amount that the first release left unnamed, such as a payment out of a
 * deposit, is set against those that run the other way, and only what is left of it has no service.
 */
export function accrualsOf({ settlement }: HouseState, account: string, besides: Decimal = '0'): Origin[] {
  const parts = settlement.accruals.get(account) ?? new Map<string, Decimal>();
  let unnamed = big(parts.get(UNNAMED) ?? 0).minus(besides);
  const named = SERVICES.filter((service) => parts.has(service)).map((service): Origin => {
    const amount = big(parts.get(service) ?? 0);
    const met = amount.s === unnamed.s ? big(0) : smaller(amount.abs(), unnamed.abs()).times(amount.s);
    unnamed = unnamed.plus(met);
    return { account, service, amount: decimal(amount.minus(met)) };
  });
  return [...named, { account, amount: decimal(unnamed) }].filter(({ amount }) => amount !== '0');
}
