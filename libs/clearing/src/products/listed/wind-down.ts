import { reject, type Rejection, type NetPostings } from '@seisan/kernel';
import { balanceOf } from '../../house/books/balances';
import { BOOKS } from '../../house/books/chart';
import { participantNamed, refuseUnlessAbleToClear } from '../../house/membership/members';
import { reaches } from '../../house/membership/restrictions';
import type { WithListed } from './define';
import { NIGHT_BOOKS } from './night/books';
import { productOf } from './series';
import type { Series } from './terms';

const LOT_BOOKS = [BOOKS.long, BOOKS.short, NIGHT_BOOKS.long, NIGHT_BOOKS.short];

/** A default has its own close-out, and an emergency stop admits nothing for its hours. */
function mayWindDown(state: WithListed, accountId: string, series: Series): boolean {
  const account = state.membership.accounts.get(accountId);
  if (!account) return false;
  const { status, measures } = participantNamed(state, account.participant);
  const { qualification } = productOf(series);
  const inForce = measures.flatMap(({ terms, matured }) => {
    const bears = terms.kind === 'wind-down' || (terms.kind === 'emergency-stop' && matured);
    return bears && reaches(terms, account, qualification) ? terms.kind : [];
  });
  return status !== 'defaulted' && inForce.includes('wind-down') && !inForce.includes('emergency-stop');
}

/**
 * The gate for one side of a trade in a series: `lots` bought, or if negative sold. SEC-30(2) and 36(3) let through
 * no more than closes the account's net position, and are looked at only once the ordinary gate has refused.
 */
export function refuseUnlessAbleToTrade(
  state: WithListed,
  account: string,
  series: Series,
  lots: number,
  pending?: NetPostings,
): Rejection | undefined {
  const refusal = refuseUnlessAbleToClear(state, account, productOf(series).qualification);
  if (!refusal || !mayWindDown(state, account, series)) return refusal;
  const { instrument } = series;
  const net = LOT_BOOKS.map(
    (book) =>
      Number(balanceOf(state.balances, book, account, instrument)) +
      (pending?.quantity(book, account, instrument) ?? 0),
  ).reduce((sum, held) => sum + held);
  const closable = lots > 0 ? -net : net;
  if (Math.abs(lots) <= closable) return undefined;
  // The market reads this, and is not told the size of the position.
  const detail = `${account} is being wound down, and may only reduce its net position in ${instrument}.`;
  return reject('trade-does-not-wind-down', 'SEC-30', detail, { account, instrument });
}
