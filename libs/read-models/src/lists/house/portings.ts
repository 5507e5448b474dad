import { AccountPorted, PortingOffer, PortingOffered } from '@seisan/clearing';
import { type Decimal, Field, is, Optional } from '@seisan/kernel';
import { defineView } from '../../view';

const PORTING_STATUSES = ['offered', 'ported'] as const;

class PortingItem extends PortingOffer {
  @Field(is.oneOf(PORTING_STATUSES)) status!: (typeof PORTING_STATUSES)[number];
  @Optional(is.signedDecimal, 'Yen still to receive, or if negative to pay, that came with the account.')
  unsettled?: Decimal;
}

export const portings = defineView({
  name: 'portings',
  summary: "Offers to take over a defaulter's customers, and the accounts that have been ported",
  item: PortingItem,
  audience: 'owners',
  keyOf: ({ defaulter, account, participant }) => `${defaulter} ${account} ${participant}`,
  ownersOf: ({ participant }) => [participant],
  filterBy: ['defaulter', 'participant', 'status'],
  project: (on) => [
    on(PortingOffered, (rows, offer) => {
      if (!rows.get(`${offer.defaulter} ${offer.account} ${offer.participant}`))
        rows.put({ ...offer, status: 'offered' });
    }),
    on(AccountPorted, (rows, { defaulter, account, to, unsettled }) =>
      rows.put({ defaulter, account, participant: to, status: 'ported', unsettled }),
    ),
  ],
});
