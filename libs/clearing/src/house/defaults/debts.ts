import { big, type Decimal, decimal, type Numeric, sumOf } from '@seisan/kernel';
import type Big from 'big.js';
import { balanceOf } from '../books/balances';
import { BOOKS, type Currency, YEN } from '../books/chart';
import { yenPerUnit } from '../market-data/prices';
import { houseAccountOf, namesOf } from '../membership/members';
import { SERVICE_OF_SETTLEMENT } from '../services';
import { accrualsOf } from '../settlement/accruals';
import { isOpenPayment, type OpenPayment } from '../settlement/open-instructions';
import { assetOf, isPayment, type Origin, signedAmount } from '../settlement/state';
import type { HouseState } from '../state';
import type { CaseFacts } from './state';

/** What a defaulter owes and is owed outside its default: by account and service, in yen, a receipt positive. */
export type Debt = Required<Origin>;

/** Only a journal of the first release holds amounts with no service, such as a fee. */
function withService({ services }: CaseFacts, { account, service, amount }: Origin): Debt {
  return { account, service: service ?? services[0] ?? 'cash', amount };
}

export function inYen(state: HouseState, amount: Numeric, currency: Currency = YEN): Big {
  return currency === YEN ? big(amount) : big(amount).times(yenPerUnit(state, currency));
}

/** What is not traced to an account is the house's, or that of the one account that the instruction names. */
export function debtsIn(
  state: HouseState,
  facts: CaseFacts,
  { instruction, origins = [] }: OpenPayment,
): Debt[] {
  const { kind = 'derivatives', currency, account = houseAccountOf(facts.defaulter) } = instruction;
  const rest: Decimal = decimal(
    big(signedAmount(instruction)).minus(sumOf(origins.map(({ amount }) => amount))),
  );
  // A gross payment is all of one service, though a fail or an auction may have changed its amount.
  const service =
    instruction.service ??
    (kind === 'gross' ? origins[0]?.service : undefined) ??
    SERVICE_OF_SETTLEMENT[kind] ??
    origins[0]?.service;
  const parts: Origin[] = [...origins, { account, service, amount: rest }];
  return parts
    .filter(({ amount }) => amount !== '0')
    .map((part) => withService(facts, { ...part, amount: decimal(inYen(state, part.amount, currency)) }));
}

export function openPaymentsOf(state: HouseState, defaulter: string): OpenPayment[] {
  const names = namesOf(state, defaulter);
  return [...state.settlement.instructions.values()]
    .filter(isOpenPayment)
    .filter(({ instruction }) => names.includes(instruction.participant));
}

/** Money that is paid against securities waits until those have been settled or closed out. */
export function paymentsToSetOff(state: HouseState, defaulter: string): OpenPayment[] {
  const { instructions } = state.settlement;
  const names = namesOf(state, defaulter);
  const inDvp = [...instructions.values()].some(
    ({ instruction }) =>
      instruction.kind === 'dvp' && !isPayment(instruction) && names.includes(instruction.participant),
  );
  return openPaymentsOf(state, defaulter).filter(
    ({ instruction: { kind, against = '' } }) => !instructions.has(against) && !(kind === 'dvp' && inDvp),
  );
}

/** What no close has yet netted into an instruction. */
export function accruedTo(state: HouseState, facts: CaseFacts, account: string): Debt[] {
  return accrualsOf(state, account).map((origin) => withService(facts, origin));
}

/** SEC-51(2): prefunding that was not needed, and was kept back. */
export function withheldOutsideInstructions(state: HouseState, defaulter: string): Debt[] {
  const instructed = openPaymentsOf(state, defaulter)
    .filter(
      ({ status, instruction }) =>
        status === 'withheld' && instruction.participant === defaulter && assetOf(instruction) === YEN,
    )
    .map(({ instruction }) => signedAmount(instruction));
  const amount = decimal(
    big(balanceOf(state.balances, BOOKS.withheld, defaulter, YEN)).minus(sumOf(instructed)),
  );
  return amount === '0' ? [] : [{ account: houseAccountOf(defaulter), service: 'cash', amount }];
}
