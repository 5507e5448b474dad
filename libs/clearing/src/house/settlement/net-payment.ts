import { big, decimal, type IsoDate, type Numeric, type TimeOfDay } from '@seisan/kernel';
import { deadlineOn } from '../day/late-close';
import type { Parameter } from '../parameters/parameter';
import type { HouseState } from '../state';
import type { Direction, PaymentInstruction } from './state';

/** Who pays, how much and by when. `net` is for the participant to receive, or if negative to pay. */
export function netPayment(
  state: HouseState,
  net: Numeric,
  valueDate: IsoDate,
  deadlines: Parameter<Record<Direction, TimeOfDay>>,
): Pick<PaymentInstruction, 'valueDate' | 'direction' | 'amount' | 'deadline'> {
  const direction = big(net).gt(0) ? 'receive' : 'pay';
  const deadline = deadlineOn(state, valueDate, deadlines.in(state, valueDate)[direction]);
  return { valueDate, direction, amount: decimal(big(net).abs()), deadline };
}
