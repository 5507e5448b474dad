import {
  CURRENCIES,
  type Currency,
  DividendAnnounced,
  type Entitlement,
  ENTITLEMENT_KINDS,
  EntitlementArose,
  fields,
  instructionId,
  InstructionRevised,
} from '@seisan/clearing';
import { type Decimal, Field, is, type IsoDate, Optional } from '@seisan/kernel';
import { defineView } from '../../view';

class EntitlementItem {
  @Field(instructionId, 'Its payment, in /v1/settlement-instructions.') id!: string;
  @Field(is.oneOf(ENTITLEMENT_KINDS)) kind!: Entitlement['kind'];
  @Field(fields.participantId) participant!: string;
  @Optional(fields.accountId) account?: string;
  @Field(fields.instrumentId) instrument!: string;
  @Field(is.text(200), 'The instruction, obligation or deposit that it comes from.') source!: string;
  @Field(is.signedDecimal, 'What it was owed or had deposited. Negative: had yet to deliver.')
  quantity!: Decimal;
  @Field(is.signedDecimal, 'To receive. Negative: to pay.') amount!: Decimal;
  @Field(is.oneOf(CURRENCIES)) currency!: Currency;
  @Field(is.date) valueDate!: IsoDate;
}

export const entitlements = defineView({
  name: 'entitlements',
  summary:
    'Coupons, dividends, redemptions and fractions of shares that are passed on to late buyers and depositors',
  item: EntitlementItem,
  audience: 'owners',
  keyOf: ({ id }) => id,
  ownersOf: ({ participant }) => [participant],
  filterBy: ['participant', 'instrument', 'kind', 'valueDate'],
  project: (on) => [
    on(EntitlementArose, (rows, entitlement) => rows.put(entitlement)),
    on(InstructionRevised, (rows, { id, kind, participant, valueDate }) => {
      if (kind === 'entitlement') rows.patch(id, { participant, valueDate });
    }),
  ],
});

class DividendItem {
  @Field(fields.instrumentId) instrument!: string;
  @Field(is.date) recordDate!: IsoDate;
  @Field(is.date) paymentDate!: IsoDate;
  @Field(is.unsignedDecimal, 'Yen for one share or unit.') amount!: Decimal;
}

export const dividends = defineView({
  name: 'dividends',
  summary: 'The dividends that have been announced',
  item: DividendItem,
  audience: 'public',
  keyOf: ({ instrument, recordDate }) => `${recordDate} ${instrument}`,
  filterBy: ['instrument', 'recordDate'],
  project: (on) => [on(DividendAnnounced, (rows, dividend) => rows.put(dividend))],
});
