import { big, decimal, sumOf } from '@seisan/kernel';
import { type Service, type Tier, WATERFALL_OF, type WaterfallName } from '../services';
import type { Charge, DefaultCase } from './state';

export function chargeKey({ service, tier, payer }: Omit<Charge, 'amount'>): string {
  return `${service} ${tier} ${payer}`;
}

export type ChargeTotals = (tier: Tier, payer: string) => Big;

/** What some cases have charged in one waterfall, or in one service of it, for any tier and payer. */
export function chargedIn(
  cases: readonly Pick<DefaultCase, 'charges'>[],
  name: WaterfallName,
  only?: Service,
): ChargeTotals {
  const totals = new Map<string, Big>();
  for (const { service, tier, payer, amount } of cases.flatMap(({ charges }) => [...charges.values()])) {
    const key = `${tier} ${payer}`;
    if (WATERFALL_OF[service] === name && service === (only ?? service))
      totals.set(key, big(amount).plus(totals.get(key) ?? 0));
  }
  return (tier, payer) => totals.get(`${tier} ${payer}`) ?? big(0);
}

/** Each charge for as much of it as recoveries have paid back. */
export function repaidIn({ charges, repaid }: DefaultCase): Charge[] {
  return [...charges].flatMap(([key, charge]) =>
    repaid.has(key) ? { ...charge, amount: repaid.get(key) ?? '0' } : [],
  );
}

/** Each charge for as much of it as they have not. */
export function outstandingIn({ charges, repaid }: DefaultCase): Map<string, Charge> {
  return new Map(
    Array.from(charges, ([key, charge]) => [
      key,
      { ...charge, amount: decimal(big(charge.amount).minus(repaid.get(key) ?? 0)) },
    ]),
  );
}

/** A survivor's loss from close-out netting is repaid like a charge, but is no part of the clearing house's loss. */
export function isShareOfLoss({ tier }: Charge): boolean {
  return tier !== 'closeOutLoss';
}

export function totalIn(service: Service, charges: Iterable<Charge>): Big {
  return sumOf([...charges].flatMap((charge) => (charge.service === service ? charge.amount : [])));
}
