import type { Place } from '@seisan/kernel';
import { BOOKS, CCP } from '../books/chart';

export const FEES_EARNED: Place = [BOOKS.fees, CCP];
export const INTEREST_ALLOWED: Place = [BOOKS.collateralInterest, CCP];

export function unbilledTo(participant: string): Place {
  return [BOOKS.unbilled, participant];
}
