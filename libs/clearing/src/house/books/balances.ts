import { add, type Decimal, invariant, type Posting, sharedName } from '@seisan/kernel';
import { BOOKS } from './chart';

export type Holdings = Map<string, Decimal>;

/** By book, owner and asset. A balance of zero is dropped, so that memory follows open business. */
export type Balances = Map<string, Map<string, Holdings>>;

const NOTHING: ReadonlyMap<string, never> = new Map<string, never>();

export function ownersIn(
  balances: Balances,
  book: string,
): ReadonlyMap<string, ReadonlyMap<string, Decimal>> {
  return balances.get(book) ?? NOTHING;
}

export function holdingsOf(balances: Balances, book: string, owner: string): ReadonlyMap<string, Decimal> {
  return balances.get(book)?.get(owner) ?? NOTHING;
}

export function balanceOf(balances: Balances, book: string, owner: string, asset: string): Decimal {
  return balances.get(book)?.get(owner)?.get(asset) ?? '0';
}

/** Adds to one owner's holding of an asset, and returns what it now is. */
export function addHolding(
  owners: Map<string, Holdings>,
  owner: string,
  asset: string,
  amount: Decimal,
): Decimal {
  let holdings = owners.get(owner);
  const before = holdings?.get(asset);
  const balance = add(before ?? '0', amount);
  if (balance !== '0') {
    if (!holdings) owners.set(owner, (holdings = new Map<string, Decimal>()));
    holdings.set(before === undefined ? sharedName(asset) : asset, balance);
  } else if (holdings) {
    holdings.delete(asset);
    if (holdings.size === 0) owners.delete(owner);
  }
  return balance;
}

export function post(balances: Balances, postings: readonly Posting[]): void {
  for (const [book, owner, asset, amount] of postings) {
    let owners = balances.get(book);
    if (!owners) balances.set(book, (owners = new Map<string, Holdings>()));
    const balance = addHolding(owners, owner, asset, amount);
    // Obligations have a book for each day, which must not outlive them.
    if (owners.size === 0) balances.delete(book);
    if (book === BOOKS.long) invariant(!balance.startsWith('-'), 'a long position is not negative');
    if (book === BOOKS.short)
      invariant(balance === '0' || balance.startsWith('-'), 'a short position is negative');
  }
}

export function holdersOfAsset({ balances }: { balances: Balances }, book: string, asset: string): string[] {
  return [...ownersIn(balances, book)].flatMap(([owner, holdings]) => (holdings.has(asset) ? owner : []));
}
