import {
  DeliveryInvoicedAgain,
  DeliveryMatched,
  fields,
  instructionId,
  InstructionRevised,
  InvoiceCorrected,
  type Side,
  SIDES,
  TAX_CLASSES,
  type TaxClass,
} from '@seisan/clearing';
import { type Decimal, Field, is, type IsoDate, Optional } from '@seisan/kernel';
import { defineView } from '../../../view';

class FuturesDeliveryItem {
  @Field(instructionId, 'Its instruction in /v1/settlement-instructions.') id!: string;
  @Field(fields.accountId) account!: string;
  @Field(fields.instrumentId, 'The futures month.') instrument!: string;
  @Field(is.oneOf(SIDES)) side!: Side;
  @Field(is.count) lots!: number;
  @Field(fields.underlyingId, 'The bond or the commodity.') asset!: string;
  @Field(is.count, "Face value, or the commodity's own unit.") quantity!: number;
  @Optional(is.oneOf(TAX_CLASSES)) taxClass?: TaxClass;
  @Field(is.signedDecimal, 'The last settlement price.') price!: Decimal;
  @Optional(is.signedDecimal) factor?: Decimal;
  @Optional(is.unsignedDecimal) accruedInterest?: Decimal;
  @Field(is.signedDecimal, 'Yen from buyer to seller, with the accrued interest.') amount!: Decimal;
  @Field(is.date) deliveryDay!: IsoDate;
}

export const futuresDeliveries = defineView({
  name: 'futures-deliveries',
  summary: 'Invoices for the bonds and commodities delivered under futures',
  item: FuturesDeliveryItem,
  audience: 'owners',
  keyOf: ({ id }) => id,
  ownersOf: ({ account }) => [account],
  filterBy: ['account', 'instrument', 'side', 'deliveryDay'],
  project: (on) => [
    on(DeliveryMatched, (rows, { match, ...delivery }) => rows.put(delivery)),
    on(InvoiceCorrected, (rows, { id, price, amount }) => rows.patch(id, { price, amount })),
    on(DeliveryInvoicedAgain, (rows, { replaces, withdrawn, ...delivery }) => {
      rows.put({ ...rows.get(replaces), ...delivery });
      if (rows.get(replaces)) rows.remove(replaces);
    }),
    on(InstructionRevised, (rows, { id, kind, valueDate }) => {
      if (kind === 'gross' && rows.get(id)) rows.patch(id, { deliveryDay: valueDate });
    }),
  ],
});
