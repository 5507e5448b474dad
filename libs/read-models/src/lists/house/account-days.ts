import {
  AccrualsCancelledOut,
  BOOKS,
  CURRENCIES,
  type Currency,
  fields,
  InstructionRevised,
  MarginAssessed,
  MarginCalled,
  PaymentInstructed,
  YEN,
} from '@seisan/clearing';
import type { RecordedEvent } from '@seisan/journal';
import { add, type Decimal, Field, is, type IsoDate, negate, Optional } from '@seisan/kernel';
import type { Rows } from '../../tables/rows';
import { defineView } from '../../view';

class AccountDayItem {
  @Field(is.date) date!: IsoDate;
  @Field(fields.accountId) account!: string;
  @Field(is.oneOf(CURRENCIES)) currency!: Currency;
  @Optional(is.signedDecimal, 'On futures, swaps and OTC JGBs: to receive, or if negative to pay.')
  variation?: Decimal;
  @Optional(is.signedDecimal, 'That, with premium, exercises, coupons, interest and fees.')
  settlement?: Decimal;
  @Optional(is.unsignedDecimal, 'The margin calls made that day.') called?: Decimal;
  @Optional(is.unsignedDecimal, 'Margin, at the close.') requirement?: Decimal;
  @Optional(is.signedDecimal, 'At the close.') netOptionValue?: Decimal;
}

type Day = Pick<AccountDayItem, 'date' | 'account' | 'currency'>;
type Figure = Exclude<keyof AccountDayItem, keyof Day>;

const keyOf = ({ date, account, currency }: Day): string => `${date} ${account} ${currency}`;

export function addToDay(rows: Rows<AccountDayItem>, day: Day, figure: Figure, amount: Decimal): void {
  if (amount === '0') return;
  const item = rows.get(keyOf(day));
  rows.put({ ...day, ...item, [figure]: add(item?.[figure] ?? '0', amount) });
}

/** What has accrued to an account leaves it as the close nets it into its participant's payment. */
function addAccruals(
  rows: Rows<AccountDayItem>,
  _data: unknown,
  { header, postings = [] }: RecordedEvent,
): void {
  for (const [book, account, , amount] of postings) {
    if (book !== BOOKS.accrued) continue;
    addToDay(rows, { date: header.businessDate, account, currency: YEN }, 'settlement', negate(amount));
  }
}

export const accountDays = defineView({
  name: 'account-days',
  summary: "Each account's daily totals for derivatives, in each currency",
  item: AccountDayItem,
  audience: 'owners',
  keyOf,
  ownersOf: ({ account }) => [account],
  filterBy: ['date', 'account'],
  project: (on) => [
    on(PaymentInstructed, addAccruals),
    on(InstructionRevised, addAccruals),
    on(AccrualsCancelledOut, addAccruals),
    on(MarginCalled, (rows, { account, purpose = 'margin', amount }, { header }) => {
      if (purpose === 'margin')
        addToDay(rows, { date: header.businessDate, account, currency: YEN }, 'called', amount);
    }),
    on(MarginAssessed, (rows, { date, account, intraday, requirement, netOptionValue }) => {
      const day = { date, account, currency: YEN } as const;
      if (intraday === undefined) rows.put({ ...day, ...rows.get(keyOf(day)), requirement, netOptionValue });
    }),
  ],
});
