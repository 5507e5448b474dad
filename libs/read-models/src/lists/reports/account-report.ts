import { ACCOUNT_KINDS, type AccountKind, CURRENCIES, type Currency, fields, YEN } from '@seisan/clearing';
import { type Decimal, decimal, Field, is, type IsoDate, Optional, sumOf } from '@seisan/kernel';
import { accountDays } from '../house/account-days';
import { collateral } from '../house/collateral';
import { marginBalances } from '../house/margin';
import type { Close } from '../house/moment';
import type { Contracts } from '../house/product-line';
import { LINE_VIEWS } from '../product-lines';

/** IRS-H-47-4, as it read until 2024-03-04. Margin and listed business are in an account's yen row. */
export class AccountReport {
  @Field(is.date, 'The close at which the holdings stood so.') date!: IsoDate;
  @Field(fields.participantId) participant!: string;
  @Field(fields.accountId) account!: string;
  @Field(is.oneOf(ACCOUNT_KINDS)) kind!: AccountKind;
  @Field(is.oneOf(CURRENCIES), 'Of every amount in the row.') currency!: Currency;
  @Optional(is.signedDecimal, 'Yen for one unit, if a rate had been recorded.') exchangeRate?: Decimal;
  @Field(is.count) longLots!: number;
  @Field(is.count) shortLots!: number;
  @Optional(is.unsignedDecimal, 'Gross. Absent if a series has no price.') listedNotional?: Decimal;
  @Field(is.count) swaps!: number;
  @Field(is.unsignedDecimal, 'Gross.') swapNotional!: Decimal;
  @Field(is.unsignedDecimal) marginRequired!: Decimal;
  @Field(is.unsignedDecimal) marginDeposited!: Decimal;
  @Field(is.unsignedDecimal) fundDeposited!: Decimal;
  @Field(is.signedDecimal, 'Over the period: to receive, or if negative to pay.') variation!: Decimal;
  @Field(is.signedDecimal, 'That, with premium, exercises, coupons, interest and fees.') settlement!: Decimal;
}

type Holder = Pick<AccountReport, 'participant' | 'account' | 'kind'>;
type Deposits = Pick<AccountReport, 'marginRequired' | 'marginDeposited' | 'fundDeposited'>;

const NO_DEPOSITS: Deposits = { marginRequired: '0', marginDeposited: '0', fundDeposited: '0' };
const NO_CONTRACTS: Contracts = {
  longLots: 0,
  shortLots: 0,
  listedNotional: '0',
  swaps: 0,
  swapNotional: '0',
};

function depositsOf(close: Close, account: string): Deposits {
  const margin = close.get(marginBalances, account);
  const fund = close.all(collateral, { account }).filter(({ purpose }) => purpose === 'clearing-fund');
  return {
    marginRequired: margin?.requirement ?? '0',
    marginDeposited: margin?.collateral ?? '0',
    fundDeposited: decimal(sumOf(fund.map(({ value }) => value))),
  };
}

/** Holdings at a close, and flows over the days that end with it. A currency with neither has no row. */
export function reportsOf(
  close: Close,
  days: readonly IsoDate[],
  { participant, account, kind }: Holder,
): AccountReport[] {
  return CURRENCIES.toSorted().flatMap((currency) => {
    const flows = days.flatMap((date) => close.get(accountDays, `${date} ${account} ${currency}`) ?? []);
    const figures = {
      ...LINE_VIEWS.reduce(
        (all, line) => ({ ...all, ...line.contracts(close, account, currency) }),
        NO_CONTRACTS,
      ),
      ...(currency === YEN ? depositsOf(close, account) : NO_DEPOSITS),
      variation: decimal(sumOf(flows.map(({ variation }) => variation ?? 0))),
      settlement: decimal(sumOf(flows.map(({ settlement }) => settlement ?? 0))),
    };
    if (Object.values(figures).every((figure) => Number(figure) === 0)) return [];
    const exchangeRate = close.yenRate(currency);
    return { date: close.date, participant, account, kind, currency, exchangeRate, ...figures };
  });
}
