import {
  type Decimal,
  decimal,
  Field,
  is,
  type IsoDate,
  isRejection,
  Optional,
  reject,
  truncate,
} from '@seisan/kernel';
import { accountId, tradeId, underlyingId } from '../../../fields';
import { isOpenOn } from '../../../house/day/business-days';
import { refuseUnlessAbleToClear } from '../../../house/membership/members';
import { findSecurity, isBond, marketValue, securityQuantity } from '../../../house/securities/terms';
import { defineCommand, defineEvent } from '../define';
import { refuseUnlessWholeUnits, settlementDayAfter } from '../issues';
import { addTurnover } from '../netting';
import { obligationBook, purchase, sale } from '../obligations';
import { refuseUnlessFinanceCompany } from './finance-companies';
import { refuseIfTooLarge, settlementCycle } from './novate-cash-trade';

/** In the first two the finance company lends; in the last it borrows shares that it is short of. */
const LOAN_KINDS = ['money-loan', 'stock-loan', 'stock-borrowing'] as const;

class NovateLoan {
  @Field(tradeId, "The finance company's own, unique within its day.")
  noticeId!: string;

  @Field(is.oneOf(LOAN_KINDS), 'As the finance company sees it: it lends money or shares, or borrows shares.')
  kind!: (typeof LOAN_KINDS)[number];

  @Field(is.oneOf(['start', 'return']))
  leg!: 'start' | 'return';

  @Field(accountId, "The securities finance company's account.")
  financeCompany!: string;

  @Field(accountId, "The other participant's account.")
  account!: string;

  @Field(underlyingId)
  instrument!: string;

  @Field(securityQuantity)
  quantity!: number;

  @Field(is.positiveDecimal, "The finance company's lending price.")
  price!: Decimal;

  @Optional(is.date, 'A business day after the open one. That of a regular trade unless given.')
  settlementDate?: IsoDate;
}

interface Loan extends Required<NovateLoan> {
  readonly noticeDate: IsoDate;
  /** Whole yen, paid by whoever gets the shares. */
  readonly amount: Decimal;
}

const noticeKey = ({ noticeId, financeCompany }: NovateLoan): string => `l ${noticeId} ${financeCompany}`;

export const LoanNovated = defineEvent<Loan>({
  type: 'LoanNovated',
  summary: 'A loan with a securities finance company was novated.',
  subjects: ({ instrument }) => [`instrument:${instrument}`],
  redact: ({ financeCompany, account, ...loan }, owns) => ({
    ...loan,
    ...(owns(financeCompany) && { financeCompany }),
    ...(owns(account) && { account }),
  }),
  evolve(state, { settlementDate, financeCompany, account, amount }) {
    for (const side of [financeCompany, account]) {
      addTurnover(state, obligationBook('dvp', settlementDate), side, amount);
    }
  },
  memos: (loan) => [{ day: loan.noticeDate, key: noticeKey(loan), value: true }],
});

export const novateLoan = defineCommand({
  name: 'novate-loan',
  summary: "Take on one leg of a securities finance company's loan, to be netted with trades (SEC-46(1)4)",
  body: NovateLoan,
  roles: ['market'],
  recall: (memos, state, notice) => memos.get(state.day.businessDate, noticeKey(notice)) !== undefined,
  decide(state, notice, { recalled: idIsTaken }) {
    const { noticeId, kind, leg, financeCompany, account, instrument, quantity, price } = notice;
    const noticeDate = state.day.businessDate;
    if (idIsTaken) {
      const detail = `Notice ${noticeId} has already been given for ${noticeDate}.`;
      return reject('duplicate-notice', 'SEC-46', detail, { noticeId, noticeDate });
    }
    const security = findSecurity(state, instrument);
    if (isRejection(security)) return security;
    if (isBond(security)) {
      return reject(
        'issue-not-cleared',
        'SEC-3',
        `Loans are of shares and units, and ${instrument} is a bond.`,
        { instrument },
      );
    }
    const { settlementDate = settlementDayAfter(state, security, settlementCycle.in(state)) } = notice;
    if (settlementDate <= noticeDate || !isOpenOn(state, settlementDate)) {
      const detail = `A loan settles on a business day after ${noticeDate}, and not on ${settlementDate}.`;
      return reject('not-a-settlement-day', 'SEC-50', detail, { settlementDate });
    }

    // Shares secure a loan of money, so they go the other way from shares that are lent.
    const companyCollects = (kind !== 'stock-loan') === (leg === 'start');
    const [buyer, seller] = companyCollects ? [financeCompany, account] : [account, financeCompany];
    const book = obligationBook('dvp', settlementDate);
    const amount = decimal(truncate(marketValue(security, price, quantity)));
    return (
      refuseUnlessWholeUnits(security, quantity) ??
      refuseUnlessFinanceCompany(state, financeCompany) ??
      refuseUnlessAbleToClear(state, account, 'cash') ??
      refuseIfTooLarge(state, book, { instrument, buyer, seller, quantity }) ?? [
        LoanNovated({ ...notice, noticeDate, settlementDate, amount }, [
          ...purchase([book, buyer], instrument, quantity, amount),
          ...sale([book, seller], instrument, quantity, amount),
        ]),
      ]
    );
  },
});
