import { type Decimal, is, Optional } from '@seisan/kernel';
import { name } from '../../fields';
import { defineCommand, defineEvent } from '../define';
import { bic, lei } from '../membership/profile';

/** What messages say of the clearing house itself. No rule reads it, and none of it is ever assumed. */
export class ClearingHouse {
  @Optional(name)
  name?: string;

  @Optional(bic)
  bic?: string;

  @Optional(lei)
  lei?: string;

  @Optional(bic, 'The bank that holds its account, which pacs.009 gives as its agent.')
  settlementBank?: string;

  @Optional(is.unsignedDecimal, 'Yen that others than participants have paid in to meet a default.')
  thirdPartyFunds?: Decimal;

  @Optional(
    is.unsignedDecimal,
    "Yen that they have promised and not paid in, such as an exchange's compensation.",
  )
  thirdPartyCommitments?: Decimal;
}

export const ClearingHouseRecorded = defineEvent<ClearingHouse>({
  type: 'ClearingHouseRecorded',
  summary: "The clearing house's own name and identifiers were recorded.",
  audience: 'public',
});

export const recordClearingHouse = defineCommand({
  name: 'record-clearing-house',
  summary:
    "Replace the clearing house's own name, BIC, LEI and outside resources. What is left out is cleared",
  body: ClearingHouse,
  decide: (_state, particulars) => [ClearingHouseRecorded(particulars)],
});
