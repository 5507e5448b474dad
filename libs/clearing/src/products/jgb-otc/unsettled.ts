import { entryOf } from '@seisan/kernel';
import { unnettedInstructions } from '../../house/settlement/open-instructions';
import { assetOf, type OpenInstruction, signedAmount } from '../../house/settlement/state';
import type { WithJgbOtc } from './define';
import type { Leg } from './legs';
import { JGB_OTC } from './state';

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
