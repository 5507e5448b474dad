import {
  big,
  decimal,
  Field,
  floor,
  isRejection,
  larger,
  move,
  reject,
  smaller,
  sumOf,
} from '@seisan/kernel';
import { BOOKS, YEN } from '../books/chart';
import { defineCommand } from '../define';
import { InstructionRevised } from '../settlement/events';
import { assetOf, instructionId, placeOf, signedAmount } from '../settlement/state';
import { Defaulter } from './case';
import { debtsIn, debtsLeft, openPaymentsOf } from './debts';
import { holdEstates } from './late-claims';
import { accountsOf } from './own-resources';
import { findAllocated, recovery, repayCharges } from './recoveries';

class ApplyWithheld extends Defaulter {
  @Field(instructionId, 'A receipt that was withheld after the loss became final.')
  instruction!: string;
}

/** A firm that bore another's loss before it failed itself goes on getting its share of refunds and recoveries. */
export const applyWithheld = defineCommand({
  name: 'apply-withheld',
  summary: 'Treat a late receipt of a defaulter as a recovery, and release what it does not owe (SEC-76(3))',
  body: ApplyWithheld,
  decide(state, { participant: defaulter, instruction: id }) {
    const found = findAllocated(state, defaulter);
    if (isRejection(found)) return found;
    const open = openPaymentsOf(state, defaulter).find(({ instruction }) => instruction.id === id);
    if (open?.status !== 'withheld' || assetOf(open.instruction) !== YEN) {
      const detail = `${id} is not a payment of yen that is withheld from ${defaulter}.`;
      return reject('not-withheld', 'SEC-76', detail, { instruction: id });
    }
    const { instruction } = open;
    const debts = debtsLeft(state, defaulter);
    // A customer's part is its own.
    const customers = accountsOf(state, defaulter, 'customer');
    const theirs = debtsIn(state, found, open).filter(({ account }) => customers.includes(account));
    const own = big(signedAmount(instruction)).minus(larger(sumOf(theirs.map((part) => part.amount)), 0));
    const amount = decimal(smaller(larger(floor(own), 0), sumOf(debts.values())));
    const rest = decimal(big(signedAmount(instruction)).minus(amount));
    return [
      InstructionRevised(
        rest === '0'
          ? { ...instruction, status: 'set-off' }
          : { ...instruction, amount: rest, status: 'pending' },
        move(rest, YEN, placeOf(open), [BOOKS.due, instruction.participant]),
      ),
      recovery({ defaulter, amount, costs: '0', reference: id }, debts, placeOf(open)),
    ];
  },
  stages: [repayCharges, holdEstates],
});
