import { entryOf } from '@seisan/kernel';
import { businessDaysAfter } from '../../house/day/business-days';
import { unnettedInstructions } from '../../house/settlement/open-instructions';
import { assetOf, isPayment, type OpenInstruction, signedAmount } from '../../house/settlement/state';
import type { WithJgbOtc } from './define';
import type { Leg } from './legs';
import { JGB_OTC, type Turnover } from './state';

/** By account: both legs of each delivery that has been instructed and not yet made. */
export function deliveriesUnderWay(state: WithJgbOtc): Map<string, OpenInstruction[]> {
  const byAccount = new Map<string, OpenInstruction[]>();
  for (const open of unnettedInstructions(state)) {
    const { service, account } = open.instruction;
    if (service === JGB_OTC && account !== undefined) entryOf(byAccount, account, () => []).push(open);
  }
  return byAccount;
}

export function legLeftIn({ instruction }: OpenInstruction): Leg {
  return { date: instruction.valueDate, asset: assetOf(instruction), amount: signedAmount(instruction) };
}

/** JGB-20: whether trades whose day has come are still unsettled, the delivery that they netted to being among these. */
export function isUndelivered(
  state: WithJgbOtc,
  turnover: Turnover,
  underWay: readonly OpenInstruction[] = [],
): boolean {
  return underWay.some(
    ({ instruction }) =>
      !isPayment(instruction) &&
      instruction.instrument === (turnover.instrument ?? instruction.instrument) &&
      (instruction.failedOn ?? instruction.valueDate) === businessDaysAfter(state, turnover.date, 0),
  );
}
