import { type Decimal, Field, is, Optional, reject, type Rejection } from '@seisan/kernel';
import { accountId, instrumentId } from '../../../fields';
import { holdingsOf } from '../../../house/books/balances';
import { accountsIn, DefaulterAccounts, MAX_PRICES } from '../../../house/defaults/defaulter-accounts';
import { closeOnOrBefore } from '../../../house/market-data/prices';
import { houseAccountOf, namesOf } from '../../../house/membership/members';
import type { Service } from '../../../house/services';
import { isOpenSecurities, type OpenSecurities } from '../../../house/settlement/open-instructions';
import { serviceOfDelivery } from '../../../house/settlement/origins';
import { signedAmount } from '../../../house/settlement/state';
import type { WithCash } from '../define';
import { dayOfInstruction } from '../dvp/day';
import { openBooks, whenIssuedBook } from '../obligations';

const KINDS_CLOSED_OUT = ['dvp', 'non-dvp', 'same-day', 'buy-in', 'drawn-bond', 'gross'];

class IssuePrice {
  @Field(instrumentId) instrument!: string;
  @Field(is.decimalBetween('0', '1000000000'), 'For a bond, per ¥100 and without accrued interest.')
  price!: Decimal;
}

export class CloseOutCash extends DefaulterAccounts {
  @Field(accountId, 'The account of the participant that the clearing house has appointed to buy and sell.')
  to!: string;

  @Optional(
    is.listOf(is.objectOf(IssuePrice), 1, MAX_PRICES),
    'An issue that is not named goes at its last close.',
  )
  prices?: IssuePrice[];
}

/** What one account was to collect or receive, or if negative to deliver or pay. */
export interface Claim {
  readonly account: string;
  readonly service: Service;
  readonly asset: string;
  readonly amount: Decimal;
}

export function obligationsOf(state: WithCash, request: CloseOutCash): (Claim & { readonly book: string })[] {
  const books = [...openBooks(state), ...Array.from(state.cash.whenIssued.keys(), whenIssuedBook)];
  return accountsIn(state, request).flatMap((account) =>
    books.flatMap((book) =>
      Array.from(holdingsOf(state.balances, book, account), ([asset, amount]) => ({
        book,
        account,
        service: 'cash' as const,
        asset,
        amount,
      })),
    ),
  );
}

/** What is due in a DVP day waits for its cut-off, which rolls what has failed and leaves what has come in. */
export function deliveriesOf(
  state: WithCash,
  request: CloseOutCash,
): (Claim & { readonly open: OpenSecurities })[] {
  const [names, accounts] = [namesOf(state, request.defaulter), accountsIn(state, request)];
  return [...state.settlement.instructions.values()].filter(isOpenSecurities).flatMap((open) => {
    const {
      id,
      kind,
      participant,
      account = houseAccountOf(request.defaulter),
      instrument,
    } = open.instruction;
    const isMeant =
      names.includes(participant) && accounts.includes(account) && KINDS_CLOSED_OUT.includes(kind);
    if (!isMeant || !state.securities.has(instrument) || dayOfInstruction(state, id)?.cutOff === false)
      return [];
    const service = serviceOfDelivery(state, open.instruction);
    return { open, account, service, asset: instrument, amount: signedAmount(open.instruction) };
  });
}

export function findIssuePrice(
  state: WithCash,
  instrument: string,
  { prices }: CloseOutCash,
): Decimal | Rejection {
  const quote =
    prices?.find((each) => each.instrument === instrument) ??
    closeOnOrBefore(state, instrument, state.day.businessDate);
  return (
    quote?.price ??
    reject('price-missing', 'SEC-76', `${instrument} has no close. Give a price.`, { missing: [instrument] })
  );
}
