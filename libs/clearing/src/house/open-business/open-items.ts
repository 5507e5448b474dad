import { type IsoDate, reject, type Rejection } from '@seisan/kernel';
import { BOOKS, collateralBook } from '../books/chart';
import { askLines, productLines } from '../lines';
import { namesOf, participantOf } from '../membership/members';
import type { Participant } from '../membership/state';
import type { OpenItem } from '../product-line';
import type { Qualification, Service } from '../services';
import { serviceOfDelivery } from '../settlement/origins';
import { assetOf, type Instruction, isPayment } from '../settlement/state';
import type { HouseState } from '../state';

function serviceOfBalance(state: HouseState, book: string, asset: string): Service | undefined {
  return (
    askLines(({ openBusiness }) => openBusiness.serviceOfBook(book)) ??
    askLines(({ openBusiness }) => openBusiness.serviceOfAsset(state, asset))
  );
}

export function dateOfBook(book: string): IsoDate | undefined {
  return askLines(({ openBusiness }) => openBusiness.dateOfBook(book));
}

/** `due` is the sum of the instructions. Unbilled fees become one as soon as a firm sets about leaving. */
const NOT_ITEMS: readonly string[] = [BOOKS.rounding, BOOKS.due, BOOKS.unbilled];

/** Any other balance but collateral is an obligation one way or the other. */
function* balancesOf(state: HouseState, owners: readonly string[]): Generator<OpenItem> {
  for (const [book, byOwner] of state.balances) {
    if (NOT_ITEMS.includes(book) || book.startsWith(collateralBook(''))) continue;
    for (const owner of owners) {
      for (const asset of byOwner.get(owner)?.keys() ?? [])
        yield { book, owner, asset, service: serviceOfBalance(state, book, asset), date: dateOfBook(book) };
    }
  }
}

function serviceOfInstruction(state: HouseState, instruction: Instruction): Service | undefined {
  if (instruction.kind === 'collateral') return undefined;
  return isPayment(instruction) ? instruction.service : serviceOfDelivery(state, instruction);
}

function* instructionsOf(state: HouseState, owners: readonly string[]): Generator<OpenItem> {
  const wanted = new Set(owners);
  for (const { instruction } of state.settlement.instructions.values()) {
    const { id, participant, account: owner = participant, valueDate: date } = instruction;
    if (!wanted.has(owner) && !wanted.has(participant)) continue;
    const service = serviceOfInstruction(state, instruction);
    yield { book: BOOKS.due, owner, asset: assetOf(instruction), service, date, instruction: id };
  }
}

/** The register: all that these accounts and participants have open, in every line. */
export function* openItemsOf(state: HouseState, owners: readonly string[]): Generator<OpenItem> {
  yield* balancesOf(state, owners);
  yield* instructionsOf(state, owners);
  for (const { openBusiness } of productLines()) yield* openBusiness.outsideTheBooks(state, owners);
}

export function qualificationsInUse(state: HouseState, accounts: readonly string[]): Qualification[] {
  return [...new Set([...openItemsOf(state, accounts)].flatMap(({ service }) => service ?? []))];
}

const MAX_NAMED = 20;

function refuseFor(participant: string, open: readonly string[], rule: string): Rejection | undefined {
  if (open.length === 0) return undefined;
  const detail = `${participant} still has open business, such as ${open[0]}.`;
  return reject('business-still-open', rule, detail, { open: open.slice(0, MAX_NAMED), count: open.length });
}

const describe = ({ book, owner, asset, instruction }: OpenItem): string =>
  instruction === undefined ? `${asset} in the ${book} book of ${owner}` : `the instruction ${instruction}`;

/** Nothing at all may be open, but for the instructions named, which the caller is about to settle. */
export function refuseIfAnythingOpen(
  state: HouseState,
  { id, accounts }: Participant,
  rule: string,
  settling: readonly string[] = [],
): Rejection | undefined {
  const open = [...openItemsOf(state, [...namesOf(state, id), ...accounts])].filter(
    ({ instruction = '' }) => !settling.includes(instruction),
  );
  return refuseFor(id, open.map(describe), rule);
}

/** SEC-23(1): nothing open under these qualifications, and nothing at all if they are its last. */
export function refuseIfOpenUnder(
  state: HouseState,
  member: Participant,
  qualifications: readonly Qualification[],
): Rejection | undefined {
  if ([...member.qualifications.keys()].every((each) => qualifications.includes(each))) {
    return refuseIfAnythingOpen(state, member, 'SEC-23');
  }
  const open = [...openItemsOf(state, [...namesOf(state, member.id), ...member.accounts])].filter((item) =>
    qualifications.some((each) => each === item.service),
  );
  return refuseFor(member.id, open.map(describe), 'SEC-23');
}

/** SEC-27, 28: a firm that has left gets nothing out of the clearing fund while anything is open or owed. */
export function refuseIfFundHeldBack(state: HouseState, account: string): Rejection | undefined {
  const firm = state.membership.accounts.get(account)?.heldFor?.firm ?? participantOf(state, account).id;
  const member = state.membership.participants.get(firm);
  return member?.status === 'left' ? refuseIfAnythingOpen(state, member, 'SEC-27') : undefined;
}
