import {
  add,
  big,
  type Decimal,
  decimal,
  type DomainEvent,
  Field,
  is,
  known,
  negate,
  type Posting,
  truncate,
} from '@seisan/kernel';
import { wholeYen } from '../../../fields';
import { BOOKS, CCP, YEN } from '../../books/chart';
import { nextBusinessDay } from '../../day/business-days';
import { defineEvent } from '../../define';
import { houseAccountOf } from '../../membership/members';
import type { Approval, Participant } from '../../membership/state';
import { defineParameter } from '../../parameters/parameter';
import { COMMODITY_QUALIFICATIONS, type Qualification } from '../../services';
import { accrual } from '../../settlement/accruals';
import type { HouseState } from '../../state';

class FeeTerms {
  @Field(wholeYen, 'Before tax.')
  amount!: Decimal;

  @Field(is.decimalBetween('0', '100'), 'Consumption tax, national and local, in percent.')
  taxRate!: Decimal;
}

const commodityQualificationFee = defineParameter({
  name: 'commodity-qualification-fee',
  summary: 'The fee for acquiring a commodity qualification, charged once for all those acquired together',
  rule: 'COM-4',
  source: 'rulebook',
  type: is.objectOf(FeeTerms),
  initial: { amount: '1000000', taxRate: '10' },
});

/** A change of scope acquires no new kind of qualification, and is free. */
export function feeFor(
  state: HouseState,
  member: Participant,
  qualifications: readonly Qualification[],
): Approval['fee'] {
  const acquired = qualifications.filter((each) => !member.qualifications.has(each));
  if (!acquired.some((each) => COMMODITY_QUALIFICATIONS.includes(each))) return undefined;
  const { amount, taxRate } = commodityQualificationFee.in(state);
  const tax = truncate(big(amount).times(taxRate).times('0.01'));
  return { amount: decimal(amount), tax: decimal(tax), dueOn: nextBusinessDay(state) };
}

interface Fee {
  readonly account: string;
  readonly amount: Decimal;
  readonly tax: Decimal;
}

export const QualificationFeeCharged = defineEvent<Fee>({
  type: 'QualificationFeeCharged',
  summary: 'The fee for a commodity qualification was charged.',
});
export const QualificationFeeRefunded = defineEvent<Fee>({
  type: 'QualificationFeeRefunded',
  summary: 'The fee for a qualification that was not granted was refunded.',
});

function postingsOf(
  account: string,
  qualifications: readonly Qualification[],
  amount: Decimal,
  tax: Decimal,
): Posting[] {
  const service = known(
    qualifications.find((each) => COMMODITY_QUALIFICATIONS.includes(each)),
    'a commodity',
  );
  const postings: Posting[] = [
    accrual(account, service, negate(add(amount, tax))),
    [BOOKS.fees, CCP, YEN, amount],
    [BOOKS.consumptionTax, CCP, YEN, tax],
  ];
  return postings.filter((posting) => posting[3] !== '0');
}

export function chargeFee(
  participant: string,
  qualifications: readonly Qualification[],
  fee: Approval['fee'],
): DomainEvent[] {
  if (!fee) return [];
  const { account, amount, tax } = { ...fee, account: houseAccountOf(participant) };
  return [
    QualificationFeeCharged({ account, amount, tax }, postingsOf(account, qualifications, amount, tax)),
  ];
}

export function refundFee(
  participant: string,
  qualifications: readonly Qualification[],
  fee: Approval['fee'],
): DomainEvent[] {
  if (!fee) return [];
  const { account, amount, tax } = { ...fee, account: houseAccountOf(participant) };
  return [
    QualificationFeeRefunded(
      { account, amount, tax },
      postingsOf(account, qualifications, negate(amount), negate(tax)),
    ),
  ];
}
