import { add, big, type Decimal, decimal, entryOf, negate, type Posting, sumOf } from '@seisan/kernel';
import { BOOKS, YEN } from '../books/chart';
import { askLines, productLines } from '../lines';
import { yenPerUnit } from '../market-data/prices';
import { houseAccountOf } from '../membership/members';
import { type Service, SERVICE_OF_SETTLEMENT } from '../services';
import type { HouseState } from '../state';
import { accrualsOf } from './accruals';
import { type OpenPayment, openSecurities } from './open-instructions';
import {
  type Instruction,
  type OpenInstruction,
  type Origin,
  type SecuritiesInstruction,
  signedAmount,
} from './state';

/** A net payment hides whose it is and what it is for. Both are kept while it is open, in case it is never made. */

/** As an event holds them: by account and then by service, a receipt positive. */
export type OriginTable = Readonly<Record<string, Readonly<Partial<Record<Service, Decimal>>>>>;

/** An amount that has no service is left out, and so is the house account's. */
export function tabulate(origins: readonly Origin[]): OriginTable | undefined {
  const table = new Map<string, Partial<Record<Service, Decimal>>>();
  for (const { account, service, amount } of origins) {
    if (service === undefined) continue;
    const row = entryOf(table, account, (): Partial<Record<Service, Decimal>> => ({}));
    row[service] = add(row[service] ?? '0', amount);
  }
  return table.size > 0 ? Object.fromEntries(table) : undefined;
}

export function originsIn(table: OriginTable = {}): Origin[] {
  return Object.entries(table).flatMap(([account, row]) =>
    (Object.entries(row) as [Service, Decimal][]).map(([service, amount]) => ({ account, service, amount })),
  );
}

/** The whole of a payment that is one account's, such as the money of a gross delivery. */
export function allOf(instruction: Instruction, service: Service | undefined): Origin[] {
  const { account } = instruction;
  return account === undefined || service === undefined
    ? []
    : [{ account, service, amount: signedAmount(instruction) }];
}

/** For a gross payment that takes the place of another, or of a part of it. */
export function inheritedBy(successor: Instruction, { origins }: OpenInstruction): Origin[] {
  return allOf(successor, origins?.[0]?.service);
}

/** From the open delivery that it is for, or the accruals and the lines' books that its postings empty. */
export function originsOf(state: HouseState, payment: Instruction, postings: readonly Posting[]): Origin[] {
  const delivery = openSecurities(state, payment.against)?.instruction;
  if (delivery) return allOf(payment, serviceOfDelivery(state, delivery));
  return postings.flatMap((posting): readonly Origin[] => {
    const [book, account, , cleared, service] = posting;
    if (book === BOOKS.accrued && service)
      return [{ account, service: service as Service, amount: negate(cleared) }];
    return productLines().flatMap(({ openBusiness }) => openBusiness.originsOf(state, posting));
  });
}

/** For the `evolve` of a netting, its postings being in: the accruals that they have emptied. */
export function accrualsNettedBy(state: HouseState, postings: readonly Posting[]): Origin[] {
  return postings.flatMap(([book, account, , cleared]) =>
    book === BOOKS.accrued ? accrualsOf(state, account, cleared) : [],
  );
}

/** Version 1 of `PaymentInstructed` carries none, so they are worked out as it is read, its postings being in. */
export function originsOfVersionOne(
  state: HouseState,
  payment: Instruction,
  postings: readonly Posting[],
): Origin[] {
  const isNetting = postings.some(([book]) => book === BOOKS.accrued);
  return isNetting ? accrualsNettedBy(state, postings) : originsOf(state, payment, postings);
}

/** A delivery that names no service, and that no line claims, settles a cash trade. */
export function serviceOfDelivery(state: HouseState, delivery: SecuritiesInstruction): Service {
  return (
    delivery.service ??
    askLines(({ openBusiness }) => openBusiness.serviceOfDelivery(state, delivery)) ??
    'cash'
  );
}

/** In yen. What is not traced to an account is the house account's, or that of the one that the instruction names. */
export function partsOf(state: HouseState, { instruction, origins = [] }: OpenPayment): Origin[] {
  const {
    kind = 'derivatives',
    currency = YEN,
    account = houseAccountOf(instruction.participant),
  } = instruction;
  const amount = decimal(big(signedAmount(instruction)).minus(sumOf(origins.map((origin) => origin.amount))));
  // A gross payment is all of one service, though a fail or an auction may have changed its amount.
  const traced = origins[0]?.service;
  const service =
    instruction.service ?? (kind === 'gross' ? traced : undefined) ?? SERVICE_OF_SETTLEMENT[kind] ?? traced;
  const rate = currency === YEN ? 1 : yenPerUnit(state, currency);
  return [...origins, { account, service, amount }]
    .filter((part) => part.amount !== '0')
    .map((part) => ({ ...part, amount: decimal(big(part.amount).times(rate)) }));
}
