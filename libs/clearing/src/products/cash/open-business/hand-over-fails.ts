import { type DomainEvent, negate, type Posting, type StagePlan } from '@seisan/kernel';
import { balanceOf } from '../../../house/books/balances';
import { TRANSIT } from '../../../house/books/chart';
import { planUnits } from '../../../house/define';
import { participantNamed, participantOf } from '../../../house/membership/members';
import type { Stage, WithCash } from '../define';
import { failOf } from '../fails/ageing';
import { BuyInRequested, BuyInRevised, buyInsOf } from '../fails/buy-ins';
import { reviseFail } from '../fails/events';
import { allFails, combined, divided, isBooked, partsOf, placeOfFail, signedQuantity } from '../fails/parts';
import { runKey } from '../netted-accounts';
import { purchase, sale } from '../obligations';
import type { BuyIn, Fail } from '../state';

/** What is left of a buy-in only ever falls, so it names each part that is taken off. */
function idForPartOf({ id, quantity }: BuyIn): string {
  return `${id}.${quantity}`;
}

/** Buy-ins that the rest of the fail no longer stands behind go with the part, the newest first. */
function handOverBuyIns(state: WithCash, fail: Fail, part: Fail): DomainEvent[] {
  const side = fail.direction === 'collect' ? 'requester' : 'failing';
  const buyIns = buyInsOf(state, fail.instrument).filter((buyIn) => buyIn[side] === fail.participant);
  const covered = buyIns.reduce((total, { quantity }) => total + quantity, 0);
  let left = Math.min(covered - (fail.quantity - part.quantity), part.quantity);
  return buyIns.reverse().flatMap((buyIn) => {
    const quantity = Math.min(left, buyIn.quantity);
    if (quantity <= 0) return [];
    left -= quantity;
    const moved = { ...buyIn, [side]: part.participant, quantity };
    if (quantity === buyIn.quantity) return [BuyInRevised(moved)];
    return [
      BuyInRevised({ ...buyIn, quantity: buyIn.quantity - quantity }),
      BuyInRequested({ ...moved, id: idForPartOf(buyIn) }),
    ];
  });
}

/** A fail that has gone into a netting goes where the account's part of that netting has gone. */
function canFollow(state: WithCash, fail: Fail, account: string, to: string): boolean {
  const standing = failOf(state, fail.instrument, to);
  if (isBooked(state, fail)) {
    // A defaulter's may have been closed out already.
    const isClosedOut =
      participantNamed(state, fail.participant).status === 'defaulted' &&
      balanceOf(state.balances, ...placeOfFail(fail), fail.instrument) === '0';
    return !isClosedOut;
  }
  const netting = state.cash.nettings.get(runKey({ netting: 'dvp', date: fail.rolledTo }));
  return netting?.accounts.get(account)?.participant === to && (standing ?? fail).rolledTo === fail.rolledTo;
}

function handOver(state: WithCash, fail: Fail | undefined, account: string): DomainEvent[] {
  const to = participantOf(state, account).id;
  if (!fail || !partsOf(fail).has(account) || !canFollow(state, fail, account, to)) return [];
  const [part, rest] = divided(fail, account, to);
  const standing = failOf(state, fail.instrument, to);
  const joined = standing?.rolledTo === part.rolledTo ? combined(standing, part) : part;

  const quantity = signedQuantity(part);
  const amount = quantity > 0 ? part.value : negate(part.value);
  const carry = (holder: Fail, trade: typeof purchase, other: typeof purchase): Posting[] =>
    isBooked(state, fail)
      ? [
          ...trade(placeOfFail(holder), fail.instrument, quantity, amount),
          ...other(TRANSIT, fail.instrument, quantity, amount),
        ]
      : [];
  return [
    reviseFail(state, fail, rest, carry(fail, sale, purchase)),
    reviseFail(state, part, joined, carry(part, purchase, sale)),
    ...handOverBuyIns(state, fail, part),
  ];
}

/** SEC-10, 24, 43: an account's part of a fail follows it, with its age and its buy-ins. */
export function planFailHandOvers(state: WithCash): StagePlan {
  return planUnits(
    allFails(state).flatMap((fail) => {
      const { instrument, participant } = fail;
      return [...partsOf(fail).keys()]
        .filter((account) => participantOf(state, account).id !== participant)
        .map((account) => ({
          unit: `${instrument} ${participant} ${account}`,
          run: () => handOver(state, failOf(state, instrument, participant), account),
        }));
    }),
  );
}

export const handOverFails: Stage = { name: 'hand-over-fails', plan: planFailHandOvers };
