import { AutomaticCloseOutSet, fields } from '@seisan/clearing';
import { Field, is, type IsoDate } from '@seisan/kernel';
import { defineView } from '../../../view';

class AutomaticCloseOutItem {
  @Field(fields.accountId) account!: string;
  @Field(is.date, 'The first business day whose close nets it.') since!: IsoDate;
}

export const automaticCloseOuts = defineView({
  name: 'automatic-close-outs',
  summary: 'The accounts whose positions each close nets',
  item: AutomaticCloseOutItem,
  audience: 'owners',
  keyOf: ({ account }) => account,
  ownersOf: ({ account }) => [account],
  filterBy: ['account'],
  project: (on) => [
    on(AutomaticCloseOutSet, (rows, { account, enabled }, { header }) =>
      enabled ? rows.put({ account, since: header.businessDate }) : rows.remove(account),
    ),
  ],
});
