import { compareText } from '@seisan/kernel';
import { balanceOf } from '../../../house/books/balances';
import { BOOKS } from '../../../house/books/chart';
import type { WithSwaps } from '../define';
import type { Cover, Lots } from '../state';

/** The lots on the same side as `lots`, signed as they are. Positions are gross, so each side stands alone. */
function heldOnSide({ balances }: WithSwaps, account: string, { instrument, lots }: Lots): number {
  return Number(balanceOf(balances, lots > 0 ? BOOKS.long : BOOKS.short, account, instrument));
}

/** As much of each position as the futures account holds beyond what `others` take of it. */
export function withinPosition(
  state: WithSwaps,
  { futuresAccount, positions }: Cover,
  others: readonly Cover[],
): Lots[] {
  return positions.flatMap((wanted) => {
    const side = Math.sign(wanted.lots);
    const taken = others
      .flatMap((other) => other.positions)
      .filter(({ instrument, lots }) => instrument === wanted.instrument && Math.sign(lots) === side)
      .reduce((sum, { lots }) => sum + lots, 0);
    const lots = Math.min(side * wanted.lots, side * (heldOnSide(state, futuresAccount, wanted) - taken));
    return lots > 0 ? { instrument: wanted.instrument, lots: side * lots } : [];
  });
}

/** One customer account can hold the futures of several users. In account order. */
export function coversOn({ swaps }: WithSwaps, futuresAccount: string): Cover[] {
  const covers = [...swaps.covers.values()].filter((cover) => cover.futuresAccount === futuresAccount);
  return covers.sort((a, b) => compareText(a.account, b.account));
}

/** The futures margined in a swap account. Lots closed out since they were recorded cover nothing. */
export function coveredLotsOf(state: WithSwaps, account: string): Lots[] {
  const cover = state.swaps.covers.get(account);
  if (!cover) return [];
  return withinPosition(
    state,
    cover,
    coversOn(state, cover.futuresAccount).filter((other) => other.account < account),
  );
}

/** By instrument: the net lots of a futures account that are out of listed margin and the listed fund. */
export function lotsCoveredElsewhere(state: WithSwaps, futuresAccount: string): Map<string, number> {
  const net = new Map<string, number>();
  for (const { account } of coversOn(state, futuresAccount)) {
    for (const { instrument, lots } of coveredLotsOf(state, account))
      net.set(instrument, (net.get(instrument) ?? 0) + lots);
  }
  return net;
}

/** SEC-73-44: lots on one side that cannot be transferred, because they are cross-margined. */
export function lotsCrossMargined(
  state: WithSwaps,
  futuresAccount: string,
  instrument: string,
  side: 'buy' | 'sell',
): number {
  return coversOn(state, futuresAccount)
    .flatMap(({ account }) => coveredLotsOf(state, account))
    .filter((each) => each.instrument === instrument && each.lots > 0 === (side === 'buy'))
    .reduce((sum, { lots }) => sum + Math.abs(lots), 0);
}
