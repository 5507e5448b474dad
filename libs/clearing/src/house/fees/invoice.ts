import {
  addDays,
  addMonths,
  big,
  type Decimal,
  decimal,
  type DomainEvent,
  Field,
  is,
  type IsoDate,
  monthsBetween,
  move,
  negate,
  sumOf,
  truncate,
} from '@seisan/kernel';
import { participantId, recordId } from '../../fields';
import { BOOKS, CCP, YEN } from '../books/chart';
import { businessDaysAfter, nextBusinessDay } from '../day/business-days';
import { isLossFinal } from '../defaults/case';
import { defineEvent, planFor, type Stage } from '../define';
import { houseAccountOf } from '../membership/members';
import type { Participant } from '../membership/state';
import { type Service, SERVICES } from '../services';
import { instruct } from '../settlement/events';
import { netPayment } from '../settlement/net-payment';
import { paymentDeadlines } from '../settlement/netting';
import type { Origin } from '../settlement/state';
import type { HouseState } from '../state';
import { isStaying } from './accrue';
import { FEES_EARNED, INTEREST_ALLOWED, unbilledTo } from './books';
import { feeSchedule, invoiceTerms } from './schedule';
import { type Bill, monthOf } from './state';

export class InvoiceLine {
  @Field(is.text(64)) name!: string;
  @Field(is.oneOf(SERVICES)) service!: Service;
  @Field(is.signedDecimal, 'Whole yen, before tax. Negative for a refund.') amount!: Decimal;
}

export class Invoice {
  @Field(recordId, 'Also the id of the instruction that collects it.') invoice!: string;
  @Field(participantId) participant!: string;
  @Field(is.matching(/^\d{4}-\d{2}$/, 'a month such as "2025-04"', '2025-04')) month!: string;
  @Field(is.date, 'When it was issued.') date!: IsoDate;
  @Field(is.date) dueDate!: IsoDate;
  @Field(is.listOf(is.objectOf(InvoiceLine), 0, 10_000)) lines!: readonly InvoiceLine[];
  @Field(is.signedDecimal, 'Yen: the sum of the lines.') fees!: Decimal;
  @Field(is.unsignedDecimal, 'Percent.') taxRate!: Decimal;
  @Field(is.signedDecimal) tax!: Decimal;
  @Field(is.signedDecimal, 'On yen collateral: to receive, or if negative to pay.') interest!: Decimal;
  @Field(is.signedDecimal, 'Fees and tax less interest: to pay, or if negative to receive.') total!: Decimal;
}

export const FeesInvoiced = defineEvent<Invoice>({
  type: 'FeesInvoiced',
  summary: 'A participant was invoiced for fees and tax, less interest.',
  subjects: ({ participant, invoice }) => [`participant:${participant}`, `instruction:${invoice}`],
  evolve({ fees }, { participant, month }) {
    const later = [...(fees.bills.get(participant)?.interest ?? [])].filter(([earnedIn]) => earnedIn > month);
    if (later.length === 0) fees.bills.delete(participant);
    else fees.bills.set(participant, { fees: new Map(), interest: new Map(later) });
  },
});

const firstDayAfter = (month: string): IsoDate => addMonths(`${month}-01`, 1);

/** Interest for a later month, which idle days have brought in at the same time, waits for that month's invoice. */
function interestUpTo(bill: Bill | undefined, month: string): Decimal[] {
  return [...(bill?.interest ?? [])].flatMap(([earnedIn, amount]) => (earnedIn <= month ? amount : []));
}

function monthlyFees(
  state: HouseState,
  member: Participant,
  month: string,
  lines: readonly InvoiceLine[],
): InvoiceLine[] {
  const feesUnder = (service: Service): Big =>
    sumOf(lines.map((line) => (line.service === service ? line.amount : 0)));
  return feeSchedule
    .in(state, addDays(firstDayAfter(month), -1))
    .monthly.filter(({ qualification }) => member.qualifications.has(qualification))
    .filter(
      ({ qualification, waivedUpTo }) => waivedUpTo === undefined || feesUnder(qualification).gt(waivedUpTo),
    )
    .map(({ name, qualification, amount }) => ({ name, service: qualification, amount: decimal(amount) }));
}

/** Each line and the interest lose their fraction of a yen, and so does the tax, which is worked out once on the sum. */
function invoiceFor(state: HouseState, member: Participant, month: string): Invoice {
  const { businessDate: date } = state.day;
  const bill = state.fees.bills.get(member.id);
  const accrued = [...(bill?.fees.values() ?? [])]
    .map(({ name, service, amount }) => ({ name, service, amount: decimal(truncate(big(amount))) }))
    .filter(({ amount }) => amount !== '0');
  const isMonthly = isStaying(member);
  const lines = isMonthly ? [...accrued, ...monthlyFees(state, member, month, accrued)] : accrued;
  const { taxRate, dueDay } = invoiceTerms.in(state);
  const fees = sumOf(lines.map(({ amount }) => amount));
  const tax = truncate(fees.times(taxRate).times('0.01'));
  const interest = truncate(sumOf(interestUpTo(bill, month)));
  const usualDay = businessDaysAfter(state, addDays(firstDayAfter(month), dueDay - 1), 0);
  return {
    invoice: `INV-${(isMonthly ? month : date).replaceAll('-', '')}-${member.id}`,
    participant: member.id,
    month,
    date,
    dueDate: isMonthly && usualDay > date ? usualDay : nextBusinessDay(state),
    lines,
    fees: decimal(fees),
    taxRate: decimal(taxRate),
    tax: decimal(tax),
    interest: decimal(interest),
    total: decimal(fees.plus(tax).minus(interest)),
  };
}

/** Tax and interest count in the service of the first line, or else in the first that the participant clears. */
function originsOfInvoice({ participant, lines, fees, total }: Invoice, member: Participant): Origin[] {
  const account = houseAccountOf(participant);
  const service = lines[0]?.service ?? SERVICES.find((each) => member.qualifications.has(each));
  const rest = service ? [{ service, amount: decimal(big(total).minus(fees)) }] : [];
  return [...lines, ...rest].map((line) => ({ account, service: line.service, amount: negate(line.amount) }));
}

function issue(state: HouseState, member: Participant, month: string): DomainEvent[] {
  const invoice = invoiceFor(state, member, month);
  const { participant, lines, fees, tax, interest, total, dueDate } = invoice;
  const bill = state.fees.bills.get(participant);
  const earned = interestUpTo(bill, month);
  if (!bill?.fees.size && earned.length === 0 && lines.length === 0) return [];
  const accruedFees = sumOf([...(bill?.fees.values() ?? [])].map(({ amount }) => amount));
  const unbilled = unbilledTo(participant);
  const invoiced = FeesInvoiced(invoice, [
    ...move(decimal(big(fees).minus(accruedFees)), YEN, unbilled, FEES_EARNED),
    ...move(decimal(big(interest).minus(sumOf(earned))), YEN, INTEREST_ALLOWED, unbilled),
    ...move(tax, YEN, unbilled, [BOOKS.consumptionTax, CCP]),
  ]);
  if (total === '0') return [invoiced];
  const payment = netPayment(state, negate(total), dueDate, paymentDeadlines);
  const instruction = { id: invoice.invoice, kind: 'fees', participant, ...payment } as const;
  return [
    invoiced,
    ...instruct(state, instruction, [[...unbilled, YEN, total]], originsOfInvoice(invoice, member)),
  ];
}

/** The months that have ended since the last business day: one, unless the ledger has long been idle. */
function monthsEnded({ day: { businessDate, previousDate = businessDate } }: HouseState): string[] {
  return Array.from({ length: monthsBetween(previousDate, businessDate) }, (_, n) =>
    monthOf(addMonths(previousDate, n)),
  );
}

/**
 * As the first business day of a month opens. One that is leaving or in default is invoiced at once for what it has
 * run up, but a loss that is final is not opened again for the clearing house's own fees.
 */
export const invoiceFees: Stage = {
  name: 'invoice-fees',
  plan(state) {
    const { businessDate, previousDate = businessDate } = state.day;
    const monthsOf = (member: Participant): string[] => {
      if (isStaying(member)) return monthsEnded(state);
      const found = state.defaults.cases.get(member.id);
      const isClosed = member.status === 'defaulted' && found !== undefined && isLossFinal(found);
      return isClosed ? [] : [monthOf(previousDate)];
    };
    return planFor(
      [...state.membership.participants.values()].flatMap((member) =>
        monthsOf(member).map((month) => ({ member, month })),
      ),
      ({ member, month }) => `${month} ${member.id}`,
      ({ member, month }) => issue(state, member, month),
    );
  },
};
