import { BOOKS, fields } from '@seisan/clearing';
import { add, type Decimal, Field, is } from '@seisan/kernel';
import type { List } from '../../list';
import type { Balance } from '../../tables/balances';
import { EVERYONE } from '../../tables/statements';
import { balancesFor } from '../../visible-balances';

/** Gathers the books of each owner and asset. The key that it gives sorts after all of theirs. */
function* byAsset(
  balances: Iterable<Balance>,
): Generator<[key: string, Balance, books: Record<string, Decimal>]> {
  let group: [string, Balance, Record<string, Decimal>] | undefined;
  for (const balance of balances) {
    const key = `${balance.owner} ${balance.asset} ~`;
    if (group?.[0] !== key) {
      if (group) yield group;
      group = [key, balance, {}];
    }
    group[2][balance.book] = balance.amount;
  }
  if (group) yield group;
}

class PositionItem {
  @Field(fields.accountId) account!: string;
  @Field(fields.instrumentId) instrument!: string;
  @Field(is.count) long!: number;
  @Field(is.count) short!: number;
}

/** The lots in a pair of books, as a list. */
export function positionsIn(
  sides: Record<'long' | 'short', string>,
  naming: Pick<List, 'name' | 'summary'>,
): List<PositionItem> {
  return {
    ...naming,
    item: PositionItem,
    audience: 'owners',
    filters: { account: fields.accountId, instrument: fields.instrumentId },
    *select(tables, selection) {
      const { account, instrument } = selection.filters;
      for (const [key, { owner, asset }, books] of byAsset(
        balancesFor(tables, selection, account, instrument),
      )) {
        const lotsIn = (book: string): number => Math.abs(Number(books[book] ?? 0));
        const [long, short] = [lotsIn(sides.long), lotsIn(sides.short)];
        if (long + short > 0) yield [key, { account: owner, instrument: asset, long, short }];
      }
    },
  };
}

export const positions = positionsIn(BOOKS, { name: 'positions', summary: 'Open positions, gross' });

class BalanceItem {
  @Field(fields.accountId, 'An account, a participant or `CCP`.') owner!: string;
  @Field(fields.instrumentId, 'A currency or an instrument.') asset!: string;
  @Field(is.text(64)) book!: string;
  @Field(is.signedDecimal, "Positive: the owner's claim on the clearing house.") amount!: Decimal;
}

export const balances: List<BalanceItem> = {
  name: 'balances',
  summary: 'Every balance in the books that is not zero',
  item: BalanceItem,
  audience: 'owners',
  filters: { owner: fields.accountId, asset: fields.instrumentId, book: is.text(64) },
  *select(tables, selection) {
    const { owner, asset, book } = selection.filters;
    for (const { key, ...item } of balancesFor(tables, selection, owner, asset)) {
      if ((book ?? item.book) === item.book) yield [key, item];
    }
  },
};

class TrialBalanceItem {
  @Field(fields.instrumentId, 'A currency or an instrument.') asset!: string;
  @Field(is.dictionaryOf(is.text(64), is.signedDecimal, 100), "Each book's total over all owners.")
  books!: Record<string, Decimal>;
  @Field(is.signedDecimal, 'Zero when the books balance.') total!: Decimal;
}

export const trialBalance: List<TrialBalanceItem> = {
  name: 'trial-balance',
  summary: 'For each asset, the total in each book',
  item: TrialBalanceItem,
  audience: 'confidential',
  filters: { asset: fields.instrumentId },
  *select(tables, { filters, after, asOf }) {
    const totals = tables.balances.of(EVERYONE, after, asOf, filters.asset as string | undefined);
    for (const [key, { asset }, books] of byAsset(totals)) {
      yield [key, { asset, books, total: Object.values(books).reduce(add, '0') }];
    }
  },
};
