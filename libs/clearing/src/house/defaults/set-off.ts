import {
  type Decimal,
  decimal,
  type DomainEvent,
  entryOf,
  isRejection,
  move,
  negate,
  type Place,
  sumOf,
} from '@seisan/kernel';
import { BOOKS, CCP, TRANSIT, YEN } from '../books/chart';
import { defineCommand, defineEvent, planFor, type Stage } from '../define';
import { participantNamed, participantOf } from '../membership/members';
import { accrue } from '../settlement/accruals';
import { InstructionRevised } from '../settlement/events';
import { assetOf, placeOf, signedAmount } from '../settlement/state';
import type { HouseState } from '../state';
import { caseOf, caseSubjects, Defaulter, resultOf } from './case';
import { accruedTo, type Debt, debtsIn, paymentsToSetOff, withheldOutsideInstructions } from './debts';
import { findOrReopen, holdEstates } from './late-claims';

/** The clearing house's side of another currency that it has turned into yen. */
const CONVERSION: Place = ['conversion', CCP];

interface SetOff {
  readonly defaulter: string;
  readonly account: string;
  /** The instruction that the amounts were part of, if any. */
  readonly instruction?: string;
  /** Yen that the account was to receive, or if negative to pay. */
  readonly amounts: readonly Omit<Debt, 'account'>[];
  /** The account has been ported, so they go with it into its new participant's next net payment. */
  readonly ported?: true;
}

export const AmountsSetOff = defineEvent<SetOff>({
  type: 'AmountsSetOff',
  summary:
    "A defaulter's account's unpaid debts and withheld receipts were set off, and added to its gain or loss.",
  subjects: (setOff) => [...caseSubjects(setOff), `account:${setOff.account}`],
  evolve({ day, defaults }, { account, ported }) {
    if (ported) defaults.portedDebts.set(account, day.businessDate);
  },
});

function setOff(
  state: HouseState,
  about: Pick<SetOff, 'defaulter' | 'account' | 'instruction'>,
  debts: readonly Debt[],
  from: Place | 'accrued',
): DomainEvent[] {
  if (debts.length === 0) return [];
  const { defaulter, account } = about;
  const ported = participantOf(state, account).id !== defaulter || undefined;
  const amounts = debts.map(({ service, amount }) => ({ service, amount }));
  const postings = amounts.flatMap(({ service, amount }) => {
    const result = resultOf(account, service);
    if (from === 'accrued') return accrue(account, service, negate(amount), result);
    return ported ? accrue(account, service, amount, from) : move(amount, YEN, from, result);
  });
  return [AmountsSetOff({ ...about, amounts, ported }, postings)];
}

const splitPayments: Stage<Defaulter> = {
  name: 'split-unmade-payments',
  plan(state, _context, { participant: defaulter }) {
    const parts = new Map<string, { instruction: string; account: string; debts: Debt[] }>();
    for (const open of paymentsToSetOff(state, defaulter)) {
      const instruction = open.instruction.id;
      for (const debt of debtsIn(state, caseOf(state, defaulter), open)) {
        const { account } = debt;
        entryOf(parts, `${instruction} ${account}`, () => ({ instruction, account, debts: [] })).debts.push(
          debt,
        );
      }
    }
    return planFor(
      parts,
      ([unit]) => unit,
      ([, { debts, ...about }]) => setOff(state, { defaulter, ...about }, debts, TRANSIT),
    );
  },
};

const endPayments: Stage<Defaulter> = {
  name: 'end-unmade-payments',
  plan: (state, _context, { participant }) =>
    planFor(
      paymentsToSetOff(state, participant),
      ({ instruction }) => instruction.id,
      (open) => {
        const { instruction } = open;
        const [amount, asset] = [signedAmount(instruction), assetOf(instruction)];
        const yen: Decimal = decimal(
          sumOf(debtsIn(state, caseOf(state, participant), open).map((debt) => debt.amount)),
        );
        const postings =
          asset === YEN
            ? move(amount, YEN, placeOf(open), TRANSIT)
            : [
                ...move(amount, asset, placeOf(open), CONVERSION),
                ...move(negate(yen), YEN, TRANSIT, CONVERSION),
              ];
        return [InstructionRevised({ ...instruction, status: 'set-off' }, postings)];
      },
    ),
};

const setOffAccruals: Stage<Defaulter> = {
  name: 'set-off-accruals',
  plan: (state, _context, { participant: defaulter }) => ({
    units: participantNamed(state, defaulter).accounts,
    run: (account) =>
      setOff(state, { defaulter, account }, accruedTo(state, caseOf(state, defaulter), account), 'accrued'),
  }),
};

const setOffPrefunding: Stage<Defaulter> = {
  name: 'set-off-prefunding',
  plan: (state, _context, { participant: defaulter }) =>
    planFor(
      withheldOutsideInstructions(state, defaulter),
      ({ account }) => account,
      (debt) => setOff(state, { defaulter, account: debt.account }, [debt], [BOOKS.withheld, defaulter]),
    ),
};

export const SETTING_OFF = [splitPayments, endPayments, setOffAccruals, setOffPrefunding];

export const setOffDefault = defineCommand({
  name: 'set-off-default',
  summary:
    "Set a defaulter's withheld receipts against its unpaid debts. A late claim reopens a final loss (SEC-76(3))",
  body: Defaulter,
  decide(state, { participant }) {
    const opened = findOrReopen(state, participant);
    return isRejection(opened) ? opened : opened[1];
  },
  stages: [...SETTING_OFF, holdEstates],
});
