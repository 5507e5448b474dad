import { Field, isRejection, Optional, reject, type Rejection } from '@seisan/kernel';
import { accountId, participantId } from '../../fields';
import { participantNamed } from '../membership/members';
import type { HouseState } from '../state';
import { auctionsOf } from './auctions/running';
import { findOpenCase } from './case';

export class DefaulterAccounts {
  @Field(participantId)
  defaulter!: string;

  @Optional(accountId, 'One of its accounts. All that it still answers for, unless given.')
  account?: string;
}

export function accountsIn(state: HouseState, { defaulter, account }: DefaulterAccounts): string[] {
  return participantNamed(state, defaulter).accounts.filter((each) => each === (account ?? each));
}

/** The accounts meant, if the defaulter's loss can still change. */
export function findDefaulterAccounts(state: HouseState, request: DefaulterAccounts): string[] | Rejection {
  const { defaulter, account } = request;
  const found = findOpenCase(state, defaulter);
  if (isRejection(found)) return found;
  const accounts = accountsIn(state, request);
  if (account === undefined || accounts.length > 0) return accounts;
  return reject('not-defaulters-account', 'SEC-76', `${defaulter} does not answer for ${account}.`, {
    account,
  });
}

/** What bidders are pricing must not change under them. A lot that names no account may be of any in its service. */
export function refuseIfUnderAuction(
  state: HouseState,
  defaulter: string,
  accounts: readonly string[],
  services: readonly string[],
): Rejection | undefined {
  const held = auctionsOf(state, defaulter).find(
    ({ service, lots }) =>
      services.includes(service) &&
      lots.some(({ account }) => account === undefined || accounts.includes(account)),
  );
  if (!held) return undefined;
  const { auction } = held;
  return reject('under-auction', 'SEC-76', `That is in auction ${auction}. Award or cancel it first.`, {
    auction,
  });
}

export function nothingToCloseOut(defaulter: string, what: string): Rejection {
  return reject('nothing-to-close-out', 'SEC-76', `${defaulter} has no such ${what}.`, { defaulter });
}

/** The most prices that one close-out may be given. */
export const MAX_PRICES = 1000;
