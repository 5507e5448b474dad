import { Field, isRejection, type Rejection } from '@seisan/kernel';
import { accountId, instrumentId, lots } from '../../fields';
import { findAccount } from '../../house/membership/members';
import type { WithListed } from './define';
import { type Position, positionOf } from './positions';
import { findSeries } from './series';

/** The body of a declaration about some of an account's lots in one series. */
export class PositionRequest {
  @Field(accountId)
  account!: string;

  @Field(instrumentId)
  instrument!: string;

  @Field(lots)
  quantity!: number;
}

export function findPosition(state: WithListed, request: PositionRequest): Position | Rejection {
  const account = findAccount(state, request.account);
  if (isRejection(account)) return account;
  const series = findSeries(state, request.instrument);
  return isRejection(series) ? series : positionOf(state, account.id, series);
}
