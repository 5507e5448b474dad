import type { Decimal } from '@seisan/kernel';
import type { Order } from '../client';

/** Fictional, all of them. */
export const FIRMS = {
  ALPHA: 'Alpha Example Securities',
  BRAVO: 'Bravo Example Securities',
  CEDAR: 'Cedar Example Securities',
  ICARUS: 'Icarus Example Securities',
};

/** It buys futures and writes puts, with too little cash behind them. */
export const RECKLESS = 'ICARUS';

export const SURVIVORS = Object.keys(FIRMS).filter((firm) => firm !== RECKLESS);

/** The minute or resolution that an operator's decision cites. */
export const REFERENCE = 'Demonstration';

export const order = (command: string, body: object): Order => ({ command, body });

export const decision = (command: string, reason: string, body: object): Order =>
  order(command, { ...body, reason, reference: REFERENCE });

export const deposit = (account: string, amount: Decimal, purpose = 'margin'): Order =>
  order('deposit-collateral', { account, purpose, asset: 'JPY', amount });

/** The survivors also take the qualifications in `others`. */
export function admissions(others: readonly string[]): Order[] {
  const financials = { capital: '5000000000', netAssets: '30000000000', capitalRatio: '350' };
  return Object.entries(FIRMS).map(([participant, name]) =>
    order('admit-participant', {
      participant,
      name,
      type: 'securities-firm',
      scope: 'own',
      qualifications: ['index', ...(participant === RECKLESS ? [] : others)],
      financials,
    }),
  );
}
