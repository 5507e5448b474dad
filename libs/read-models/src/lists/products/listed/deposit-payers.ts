import {
  fields,
  PayingFromDepositApproved,
  PayingFromDepositEnded,
  PayingFromDepositRequested,
} from '@seisan/clearing';
import { Field, is } from '@seisan/kernel';
import { defineView } from '../../../view';

const STATUSES = ['applied', 'approved', 'ended'] as const;

class DepositPayerItem {
  @Field(fields.accountId) account!: string;
  @Field(is.oneOf(STATUSES)) status!: (typeof STATUSES)[number];
}

export const depositPayers = defineView({
  name: 'deposit-payers',
  summary: 'Accounts that settle their commodity differences through their deposit, or have applied to',
  item: DepositPayerItem,
  audience: 'owners',
  keyOf: ({ account }) => account,
  ownersOf: ({ account }) => [account],
  filterBy: ['account', 'status'],
  project: (on) => [
    on(PayingFromDepositRequested, (rows, { account }) => rows.put({ account, status: 'applied' })),
    on(PayingFromDepositApproved, (rows, { account }) => rows.put({ account, status: 'approved' })),
    on(PayingFromDepositEnded, (rows, { account }) => rows.put({ account, status: 'ended' })),
  ],
});
