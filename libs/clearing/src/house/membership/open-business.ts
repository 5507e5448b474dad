import { reject, type Rejection } from '@seisan/kernel';
import { holdingsOf } from '../books/balances';
import { BOOKS, collateralBook } from '../books/chart';
import { readObligationBook } from '../../products/cash/obligations';
import { PRODUCTS } from '../../products/listed/products';
import { assetOf } from '../settlement/state';
import type { ClearingState } from '../../state';
import { namesOf, participantOf } from './members';
import type { Participant, Qualification } from './state';

/**
 * What is open is read from the books, so that it holds for every product: any balance but collateral and
 * rounding is an obligation one way or the other.
 */
interface OpenItem {
  readonly book: string;
  readonly owner: string;
  readonly asset: string;
}

function* openItemsOf(
  { balances, listed, settlement, swaps }: ClearingState,
  owners: readonly string[],
): Generator<OpenItem> {
  for (const [book, byOwner] of balances) {
    if (book === BOOKS.rounding || book.startsWith(collateralBook(''))) continue;
    for (const owner of owners) {
      for (const asset of byOwner.get(owner)?.keys() ?? []) yield { book, owner, asset };
    }
  }
  // Swaps that cancel out show in no balance, but are open until they are compressed.
  for (const owner of owners) {
    if (swaps.portfolios.has(owner)) yield { book: BOOKS.swapFloating, owner, asset: 'swaps' };
  }
  // The `due` book does not say that a delivery is of OTC JGBs.
  for (const { instruction } of settlement.instructions.values()) {
    const { service, account = '' } = instruction;
    if (service && owners.includes(account))
      yield { book: service, owner: account, asset: assetOf(instruction) };
  }
  // A future closed out today has left the books, but its difference reaches them only at the close.
  for (const owner of owners) {
    for (const asset of listed.carriedValues.get(owner)?.keys() ?? []) {
      const isHeld = [BOOKS.long, BOOKS.short].some((book) => holdingsOf(balances, book, owner).has(asset));
      if (!isHeld) yield { book: 'unmarked', owner, asset };
    }
  }
}

/** Money is netted over all products, so it belongs to no one qualification. */
function qualificationOf(state: ClearingState, { book, asset }: OpenItem): Qualification | undefined {
  if (book.startsWith('swap-') || book === BOOKS.bufferApplied) return 'swaps';
  if (book.startsWith('jgb-otc')) return 'jgb-otc';
  if (readObligationBook(book)) return 'cash';
  const series = state.listed.series.get(asset) ?? state.listed.deliverables.get(asset)?.series;
  if (series) return PRODUCTS[series.kind].qualification;
  return state.securities.has(asset) ? 'cash' : undefined;
}

export function qualificationsInUse(state: ClearingState, accounts: readonly string[]): Qualification[] {
  return [
    ...new Set([...openItemsOf(state, accounts)].flatMap((item) => qualificationOf(state, item) ?? [])),
  ];
}

const MAX_NAMED = 20;

function refuseFor(participant: string, open: readonly string[], rule: string): Rejection | undefined {
  if (open.length === 0) return undefined;
  const detail = `${participant} still has open business, such as ${open[0]}.`;
  return reject('business-still-open', rule, detail, { open: open.slice(0, MAX_NAMED), count: open.length });
}

const describe = ({ book, owner, asset }: OpenItem): string => `${asset} in the ${book} book of ${owner}`;

/** Nothing at all may be open, but for the instructions named, which the caller is about to settle. */
export function refuseIfAnythingOpen(
  state: ClearingState,
  { id, accounts }: Participant,
  rule: string,
  settling: readonly string[] = [],
): Rejection | undefined {
  const names = namesOf(state, id);
  const instructions = [...state.settlement.instructions.values()]
    .map(({ instruction }) => instruction)
    .filter((instruction) => names.includes(instruction.participant) && !settling.includes(instruction.id));
  // The `due` book is the sum of the instructions, in which a payment and a receipt could hide each other.
  const items = [...openItemsOf(state, [...names, ...accounts])].filter(({ book }) => book !== BOOKS.due);
  return refuseFor(
    id,
    [...items.map(describe), ...instructions.map((each) => `the instruction ${each.id}`)],
    rule,
  );
}

/** SEC-23(1): nothing open under these qualifications, and nothing at all if they are its last. */
export function refuseIfOpenUnder(
  state: ClearingState,
  member: Participant,
  qualifications: readonly Qualification[],
): Rejection | undefined {
  if ([...member.qualifications.keys()].every((each) => qualifications.includes(each))) {
    return refuseIfAnythingOpen(state, member, 'SEC-23');
  }
  const open = [...openItemsOf(state, [...namesOf(state, member.id), ...member.accounts])].filter((item) =>
    qualifications.some((each) => each === qualificationOf(state, item)),
  );
  return refuseFor(member.id, open.map(describe), 'SEC-23');
}

/** SEC-27, 28: a firm that has left gets nothing out of the clearing fund while anything is open or owed. */
export function refuseIfFundHeldBack(state: ClearingState, account: string): Rejection | undefined {
  const firm = state.membership.accounts.get(account)?.heldFor?.firm ?? participantOf(state, account).id;
  const member = state.membership.participants.get(firm);
  return member?.status === 'left' ? refuseIfAnythingOpen(state, member, 'SEC-27') : undefined;
}
