import { known, reject, type Rejection } from '@seisan/kernel';
import type { HouseState } from '../state';
import {
  isPayment,
  type OpenInstruction,
  type PaymentInstruction,
  type SecuritiesInstruction,
} from './state';

export type OpenPayment = OpenInstruction<PaymentInstruction>;
export type OpenSecurities = OpenInstruction<SecuritiesInstruction>;

export function isOpenPayment(open: OpenInstruction): open is OpenPayment {
  return isPayment(open.instruction);
}

export function isOpenSecurities(open: OpenInstruction): open is OpenSecurities {
  return !isPayment(open.instruction);
}

export function findInstruction({ settlement }: HouseState, id: string): OpenInstruction | Rejection {
  const detail = `There is no instruction ${id}, or it is settled already.`;
  return (
    settlement.instructions.get(id) ?? reject('no-open-instruction', 'SEC-73-32', detail, { instruction: id })
  );
}

export function openPayment({ settlement }: HouseState, id = ''): OpenPayment | undefined {
  const open = settlement.instructions.get(id);
  return open && isOpenPayment(open) ? open : undefined;
}

export function openSecurities({ settlement }: HouseState, id = ''): OpenSecurities | undefined {
  const open = settlement.instructions.get(id);
  return open && isOpenSecurities(open) ? open : undefined;
}

/** Gross legs, and what is owed on delivery slips, in the order that they were instructed. */
export function unnettedInstructions({ settlement }: HouseState): OpenInstruction[] {
  return Array.from(settlement.unnetted, (id) => known(settlement.instructions.get(id), id));
}

export function openDeliveries({ settlement }: HouseState): OpenSecurities[] {
  return [...settlement.instructions.values()].filter(isOpenSecurities);
}

/** An issue's deliveries and collections outside DVP, in the order that they were instructed. */
export function deliveriesOfIssue(state: HouseState, instrument: string): OpenSecurities[] {
  return Array.from(state.settlement.byIssue.get(instrument) ?? [], (id) =>
    known(openSecurities(state, id), id),
  );
}
