import { type DomainEvent, entryOf } from '@seisan/kernel';
import { addHolding, type Holdings } from '../../../house/books/balances';
import { BUSINESS_DAYS_KEPT, oldestDayKept } from '../../../house/day/business-days';
import { defineEvent, type WithListed } from '../define';
import { PositionRequest } from '../position-request';
import { lotsPosting } from '../positions';
import { splitSince } from '../series';
import { Series } from '../terms';

export const PositionClosedOut = defineEvent<PositionRequest & { readonly automatic?: true }>({
  type: 'PositionClosedOut',
  summary: "An account's long and short lots were set against each other.",
  subjects: ({ instrument }) => [`instrument:${instrument}`],
  evolve({ listed: { closedOut }, day }, { account, instrument, quantity }) {
    const today = entryOf(closedOut, day.businessDate, () => new Map<string, Holdings>());
    addHolding(today, account, instrument, String(quantity));
    const [oldest = ''] = closedOut.keys();
    if (closedOut.size > BUSINESS_DAYS_KEPT + 1) closedOut.delete(oldest);
  },
});

/** It undoes the latest close-outs first. */
export const CloseOutReopened = defineEvent<PositionRequest>({
  type: 'CloseOutReopened',
  summary: 'Lots that had been closed out were put back on both sides of a position.',
  subjects: ({ instrument }) => [`instrument:${instrument}`],
  evolve({ listed }, { account, instrument, quantity }) {
    let left = quantity;
    for (const ofDay of [...listed.closedOut.values()].reverse()) {
      const undone = Math.min(left, Number(ofDay.get(account)?.get(instrument) ?? 0));
      if (undone > 0) addHolding(ofDay, account, instrument, String(-undone));
      left -= undone;
    }
  },
});

export function closeOutLots(
  account: string,
  instrument: string,
  quantity: number,
  automatic?: true,
): DomainEvent {
  return PositionClosedOut({ account, instrument, quantity, automatic }, [
    lotsPosting(account, instrument, 'buy', -quantity),
    lotsPosting(account, instrument, 'sell', -quantity),
  ]);
}

export function reopen(account: string, instrument: string, quantity: number): DomainEvent {
  return CloseOutReopened({ account, instrument, quantity }, [
    lotsPosting(account, instrument, 'buy', quantity),
    lotsPosting(account, instrument, 'sell', quantity),
  ]);
}

/** Lots that can be reopened: those closed out on the days still kept, and since any split. */
export function lotsClosedOut(state: WithListed, account: string, series: Series): number {
  const oldest = oldestDayKept(state);
  return [...state.listed.closedOut]
    .filter(([date]) => date >= oldest && splitSince(state, series, date) === undefined)
    .reduce((sum, [, ofDay]) => sum + Number(ofDay.get(account)?.get(series.instrument) ?? 0), 0);
}
