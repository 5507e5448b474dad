import type { Decimal } from '@seisan/kernel';
import { addHolding } from '../../../house/books/balances';
import { fileSide, type StandingSide } from '../../../house/trades/side-register';
import type { Side } from '../../../house/trades/sides';
import type { TradeName } from '../../../house/trades/trade-register';
import { filePriceSetter, type PriceSetter } from '../commodities/price-setters';
import { noteEarned } from '../corrections/record';
import { defineEvent } from '../define';
import type { Session } from '../state';
import type { PartChange } from './restated-sides';

export interface SideAdjustment {
  readonly side: Side;
  /** Added to the position. */
  readonly lots: number;
  /** Yen: the change in those lots' premium or contract value. */
  readonly value: Decimal;
}

interface PositionRestatement extends TradeName {
  readonly account: string;
  readonly instrument: string;
  readonly adjustments: readonly SideAdjustment[];
  /** To the trade that is corrected, and to any average of it, as far as the account holds them. */
  readonly changes: readonly PartChange[];
  /** Yen that the account receives with its next payment, or if negative pays. */
  readonly paid: Decimal;
  /** Yen added to the value from which the position is next marked, or to that of the account's night trades. */
  readonly carried: Decimal;
  readonly night?: true;
}

/** It names nobody else, and posts against the clearing house. */
export const PositionRestated = defineEvent<PositionRestatement>({
  type: 'PositionRestated',
  summary: "An account's lots and money were put right after a listed trade was cancelled or corrected.",
  subjects: ({ account, instrument, changes }) => [
    `account:${account}`,
    `instrument:${instrument}`,
    ...changes.map(({ tradeId }) => `trade:${tradeId}` as const),
  ],
  evolve(state, { account, instrument, paid, carried, night }) {
    const { listed } = state;
    noteEarned(state, account, instrument, paid);
    addHolding(night ? listed.nightValues : listed.carriedValues, account, instrument, carried);
  },
});

interface RestatedRegister {
  readonly instrument: string;
  readonly sides: readonly StandingSide[];
  /** For a trade that counts towards a settlement price not yet fixed: itself, and its session if any trade is left. */
  readonly setter?: PriceSetter;
  readonly session?: Session;
  readonly night?: true;
}

export const SidesRestated = defineEvent<RestatedRegister>({
  type: 'SidesRestated',
  summary: 'The holders of a cancelled or corrected trade, and of averages that include it, were recorded.',
  audience: 'confidential',
  evolve({ listed }, { instrument, setter, session, night }) {
    const sessions = night ? listed.nightSessions : listed.sessions;
    if (session) sessions.set(instrument, session);
    else if (setter) sessions.delete(instrument);
  },
  memos: ({ sides, setter }) => [...sides.map(fileSide), ...(setter ? [filePriceSetter(setter)] : [])],
});
