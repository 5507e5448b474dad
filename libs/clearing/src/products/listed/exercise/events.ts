import { type Decimal, entryOf, negate } from '@seisan/kernel';
import { addHolding } from '../../../house/books/balances';
import type { Side } from '../../../house/trades/sides';
import type { OddLot } from '../../cash/book-delivery';
import { defineEvent } from '../define';
import type { ListedState, Lots } from '../state';

export interface Exercise {
  readonly account: string;
  readonly instrument: string;
  readonly quantity: number;
  /** The final price, the future's settlement price or the share's close. */
  readonly finalPrice: Decimal;
  /** Yen that the holder receives and the writer pays on the next business day (SEC-73-30). 0 unless in cash. */
  readonly amount: Decimal;
  /** Set before the option's last day. */
  readonly early?: true;
  readonly oddLot?: OddLot;
}

function spend(
  { spentLots }: ListedState,
  { instrument, account, quantity }: Exercise,
  side: keyof Lots,
): void {
  const byAccount = entryOf(spentLots, instrument, () => new Map<string, Lots>());
  entryOf(byAccount, account, () => ({ long: 0, short: 0 }))[side] += quantity;
}

export const OptionExercised = defineEvent<Exercise & { readonly automatic: number }>({
  type: 'OptionExercised',
  summary: "A holder's options were exercised.",
  subjects: ({ account, instrument }) => [`account:${account}`, `instrument:${instrument}`],
  evolve({ listed }, exercise) {
    const { instrument, quantity } = exercise;
    listed.exercised.set(instrument, (listed.exercised.get(instrument) ?? 0) + quantity);
    if (exercise.early) spend(listed, exercise, 'long');
  },
});

export const OptionAssigned = defineEvent<Exercise>({
  type: 'OptionAssigned',
  summary: 'A writer was assigned exercised options.',
  subjects: ({ account, instrument }) => [`account:${account}`, `instrument:${instrument}`],
  evolve({ listed }, assignment) {
    if (assignment.early) spend(listed, assignment, 'short');
  },
});

/** SEC-73-19(2): what was exercised or assigned early comes off the position. */
export const SpentLotsEnded = defineEvent<Lots & { readonly account: string; readonly instrument: string }>({
  type: 'SpentLotsEnded',
  summary: 'Options that were exercised or assigned early were removed from a position.',
  subjects: ({ instrument }) => [`instrument:${instrument}`],
  evolve({ listed }, { account, instrument }) {
    const byAccount = listed.spentLots.get(instrument);
    byAccount?.delete(account);
    if (byAccount?.size === 0) listed.spentLots.delete(instrument);
    listed.exercised.delete(instrument);
    listed.declarations.delete(instrument);
  },
});

export const FuturesArisen = defineEvent<{
  account: string;
  instrument: string;
  option: string;
  side: Side;
  quantity: number;
  /** The strike. */
  price: Decimal;
  contractValue: Decimal;
}>({
  type: 'FuturesArisen',
  summary: 'An exercise created a futures position at the strike.',
  subjects: ({ instrument, option }) => [`instrument:${instrument}`, `instrument:${option}`],
  evolve({ listed }, { account, instrument, side, contractValue }) {
    addHolding(
      listed.carriedValues,
      account,
      instrument,
      side === 'buy' ? contractValue : negate(contractValue),
    );
  },
});
