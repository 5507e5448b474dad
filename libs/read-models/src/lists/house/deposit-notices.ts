import {
  DepositConfirmed,
  DepositDeclined,
  DepositNotified,
  fields,
  type Purpose,
  PURPOSES,
} from '@seisan/clearing';
import { type Decimal, Field, is, type IsoDate, Optional } from '@seisan/kernel';
import { defineView, inOrderOfIssue } from '../../view';

const STATUSES = ['waiting', 'confirmed', 'declined'] as const;

class DepositNoticeItem {
  @Field(fields.recordId, 'For the bank or the depository to quote, unless it quotes `reference`.')
  id!: string;
  @Field(fields.accountId) account!: string;
  @Field(is.oneOf(PURPOSES)) purpose!: Purpose;
  @Field(fields.tradeId) reference!: string;
  @Field(is.date) date!: IsoDate;
  @Field(fields.underlyingId) asset!: string;
  @Field(is.unsignedDecimal, 'Units of a currency, shares or face value.') amount!: Decimal;
  @Optional(fields.underlyingId, 'What a substitution takes back.') returnedAsset?: string;
  @Optional(is.unsignedDecimal) returnedAmount?: Decimal;
  @Field(is.oneOf(STATUSES)) status!: (typeof STATUSES)[number];
  @Optional(is.text(200), "The settlement bank's or the depository's reference.") confirmation?: string;
  @Optional(is.text(1000), 'Why it was declined.') reason?: string;
}

export const depositNotices = defineView({
  name: 'deposit-notices',
  summary: 'Deposits that participants have notified, which count once they are confirmed, oldest first',
  item: DepositNoticeItem,
  audience: 'owners',
  keyOf: ({ id }) => inOrderOfIssue(id),
  ownersOf: ({ account }) => [account],
  filterBy: ['account', 'reference', 'status'],
  project: (on) => [
    on(DepositNotified, (rows, { incoming, outgoing, ...notice }, { header }) =>
      rows.put({
        ...notice,
        date: header.businessDate,
        ...incoming,
        returnedAsset: outgoing?.asset,
        returnedAmount: outgoing?.amount,
        status: 'waiting',
      }),
    ),
    on(DepositConfirmed, (rows, { id, confirmation }) =>
      rows.patch(inOrderOfIssue(id), { status: 'confirmed', confirmation }),
    ),
    on(DepositDeclined, (rows, { id, reason }) =>
      rows.patch(inOrderOfIssue(id), { status: 'declined', reason }),
    ),
  ],
});
