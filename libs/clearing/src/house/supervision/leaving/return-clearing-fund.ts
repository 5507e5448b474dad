import {
  big,
  type Decimal,
  decimal,
  type DomainEvent,
  isRejection,
  move,
  negate,
  reject,
  sumOf,
} from '@seisan/kernel';
import { collateralBook, YEN } from '../../books/chart';
import { depositOf, holdingsIn, keptAt, type Pool } from '../../collateral/deposits';
import { CollateralWithdrawn } from '../../collateral/events';
import { poolAfter } from '../../collateral/pool-change';
import { refuseIfShareUndecided } from '../../collateral/secured-debts';
import { defineCommand, defineEvent, planFor, type Stage } from '../../define';
import { requireDeposit } from '../../margin/margin-calls';
import {
  findParticipant,
  houseAccountOf,
  namesOf,
  participantNamed,
  refuseIfDefaulted,
} from '../../membership/members';
import { refuseIfAnythingOpen } from '../../open-business/open-items';
import { paymentMade } from '../../settlement/movements';
import { isOpenPayment } from '../../settlement/open-instructions';
import { type PaymentInstruction, signedAmount } from '../../settlement/state';
import type { HouseState } from '../../state';
import { Ruling } from '../measures/impose';

/** `setOff` is the yen that went to pay its debts (SEC-28). */
export const ClearingFundReturned = defineEvent<Ruling & { setOff: Decimal }>({
  type: 'ClearingFundReturned',
  summary: 'A firm that has left got its clearing fund back, net of its debts.',
  subjects: ({ participant }) => [`participant:${participant}`],
});

const fundIn = (account: string): Pool => ({ account, purpose: 'clearing-fund' });

function takeOut(state: HouseState, pool: Pool, asset: string, amount: Decimal): DomainEvent {
  return CollateralWithdrawn(
    { ...poolAfter(state, pool, new Map([[asset, negate(amount)]])), asset, amount },
    move(amount, asset, [collateralBook(pool.purpose), pool.account], keptAt(asset)),
  );
}

/** A payment against a delivery is not a mere debt: it is an open contract, which holds the fund back. */
function debtsOf(state: HouseState, participant: string): PaymentInstruction[] {
  const names = namesOf(state, participant);
  return [...state.settlement.instructions.values()]
    .filter(isOpenPayment)
    .map(({ instruction }) => instruction)
    .filter(
      ({ participant, direction, kind = 'derivatives' }) =>
        names.includes(participant) && direction === 'pay' && kind === 'derivatives',
    );
}

/** Its house account is among them even if that has gone to an agent. */
function depositsOf(
  state: HouseState,
  participant: string,
): { pool: Pool; asset: string; amount: Decimal }[] {
  const own = participantNamed(state, participant).accounts.filter(
    (id) => !state.membership.accounts.get(id)?.heldFor,
  );
  return [...new Set([houseAccountOf(participant), ...own])]
    .map(fundIn)
    .flatMap((pool) => Array.from(holdingsIn(state, pool), ([asset, amount]) => ({ pool, asset, amount })));
}

const handBack: Stage<Ruling> = {
  name: 'hand-back-clearing-fund',
  plan: (state, _context, { participant }) =>
    planFor(
      depositsOf(state, participant),
      ({ pool, asset }) => `${pool.account} ${asset}`,
      ({ pool, asset, amount }) => [takeOut(state, pool, asset, amount)],
    ),
};

export const returnClearingFund = defineCommand({
  name: 'return-clearing-fund',
  summary:
    'Return the clearing fund of a firm that has lost its last qualification, net of its debts (SEC-27, 28)',
  body: Ruling,
  decide(state, ruling) {
    const { participant } = ruling;
    const member = findParticipant(state, participant);
    if (isRejection(member)) return member;
    if (member.status !== 'left') {
      const detail = `${participant} has not left: its status is ${member.status}.`;
      return (
        refuseIfDefaulted(member) ??
        reject('participant-has-not-left', 'SEC-27', detail, { status: member.status })
      );
    }
    const debts = debtsOf(state, participant);
    const open =
      refuseIfShareUndecided(state, participant) ??
      refuseIfAnythingOpen(
        state,
        member,
        'SEC-27',
        debts.map(({ id }) => id),
      );
    if (open) return open;
    if (depositsOf(state, participant).length === 0) {
      return reject('no-fund-deposit', 'SEC-27', `${participant} has nothing in the clearing fund.`, {
        participant,
      });
    }

    const house = houseAccountOf(participant);
    const setOff = decimal(sumOf(debts.map(signedAmount)).abs());
    const cash = depositOf(state, house, 'clearing-fund', YEN);
    if (big(setOff).gt(cash)) {
      const detail = `${participant} owes ¥${setOff}, and has ¥${cash} of cash in the fund.`;
      return reject('debts-exceed-fund', 'SEC-28', detail, { debts: setOff, cash });
    }
    return [
      ClearingFundReturned({ ...ruling, setOff }),
      ...requireDeposit(state, house, 'clearing-fund', '0'),
      ...(setOff === '0' ? [] : [takeOut(state, fundIn(house), YEN, setOff)]),
      ...debts.map((debt) => paymentMade(debt, 'Set off against the clearing fund')),
    ];
  },
  stages: [handBack],
});
