import { big, decimal, sumOf } from '@seisan/kernel';
import type Big from 'big.js';
import { balanceOf } from '../books/balances';
import { BOOKS, YEN } from '../books/chart';
import { houseAccountOf, namesOf, participantNamed } from '../membership/members';
import { type Service, SERVICES } from '../services';
import { accrualsOf } from '../settlement/accruals';
import { isOpenPayment, type OpenPayment } from '../settlement/open-instructions';
import { partsOf } from '../settlement/origins';
import { assetOf, isPayment, type Origin, signedAmount } from '../settlement/state';
import type { HouseState } from '../state';
import { lossesIn, resultsOf } from './own-resources';
import type { CaseFacts } from './state';

/** What a defaulter owes and is owed outside its default: by account and service, in yen, a receipt positive. */
export type Debt = Required<Origin>;

/** Only a journal of the first release holds amounts with no service, such as a fee. */
function withService({ services }: CaseFacts, { account, service, amount }: Origin): Debt {
  return { account, service: service ?? services[0] ?? 'cash', amount };
}

export function debtsIn(state: HouseState, facts: CaseFacts, open: OpenPayment): Debt[] {
  return partsOf(state, open).map((part) => withService(facts, part));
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

/** All that setting off would move, from these payments and from outside any. */
export function unsettledBy(
  state: HouseState,
  facts: CaseFacts,
  payments = paymentsToSetOff(state, facts.defaulter),
): Debt[] {
  return [
    ...payments.flatMap((open) => debtsIn(state, facts, open)),
    ...participantNamed(state, facts.defaulter).accounts.flatMap((account) =>
      accruedTo(state, facts, account),
    ),
    ...withheldOutsideInstructions(state, facts.defaulter),
  ];
}

/** Once the loss is final, all that the defaulter owes is on its house account. */
export function debtsLeft(state: HouseState, defaulter: string, services = SERVICES): Map<Service, Big> {
  return lossesIn(resultsOf(state, houseAccountOf(defaulter)), services);
}
