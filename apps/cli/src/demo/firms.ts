import { at, type Decimal, type IsoDate } from '@seisan/kernel';
import type { Order } from '../client';
import type { Business } from './market';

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

/** It also clears for a firm that is no participant. */
export const AGENT = 'CEDAR';

export const FINANCIALS = { capital: '5000000000', netAssets: '30000000000', capitalRatio: '350' };

/** The minute or resolution that an operator's decision cites. */
export const REFERENCE = 'Demonstration';

export const order = (command: string, body: object): Order => ({ command, body });

export const decision = (command: string, reason: string, body: object): Order =>
  order(command, { ...body, reason, reference: REFERENCE });

export const deposit = (account: string, amount: Decimal, purpose = 'margin'): Order =>
  order('deposit-collateral', { account, purpose, asset: 'JPY', amount });

export const trade = (
  tradeId: string,
  instrument: string,
  buyer: string,
  seller: string,
  quantity: number,
  price: Decimal,
): Order => order('novate-trade', { tradeId, instrument, buyer, seller, quantity, price });

/** A scenario that sizes the clearing funds, and leaves margin alone. */
export const fundScenario = (scenario: string, moves: readonly object[]): Order =>
  order('register-stress-scenario', { scenario, moves, fundsOnly: true });

export const clockTo = (date: IsoDate, time: string): Order => order('advance-clock', { to: at(date, time) });

export function admissions(others: readonly Business[]): Order[] {
  const qualificationsOf = (firm: string): string[] =>
    others.flatMap((each) => (firm === RECKLESS ? each.recklessQualifications : each.qualifications) ?? []);
  return Object.entries(FIRMS).map(([participant, name]) =>
    order('admit-participant', {
      participant,
      name,
      type: 'securities-firm',
      scope: participant === AGENT ? 'agency' : 'own',
      qualifications: ['index', ...qualificationsOf(participant)],
      financials: FINANCIALS,
    }),
  );
}
