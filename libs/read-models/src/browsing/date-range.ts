import { type IsoDate, malformed } from '@seisan/kernel';
import type { Filters } from '../tables/rows';

export function refuseIfBackwards(from: IsoDate | undefined, to: IsoDate | undefined): void {
  if (from !== undefined && to !== undefined && to < from)
    throw malformed([{ field: 'to', message: `must not be before ${from}` }]);
}

/** For a list that applies `from` and `to` itself. Both ends are included. */
export function rangeIn(filters: Filters): (date: IsoDate) => boolean {
  const { from, to } = filters as Record<string, IsoDate | undefined>;
  refuseIfBackwards(from, to);
  return (date) => (from ?? date) <= date && date <= (to ?? date);
}
