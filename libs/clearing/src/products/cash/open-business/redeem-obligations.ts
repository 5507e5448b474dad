import { type Decimal, type DomainEvent, move } from '@seisan/kernel';
import { balanceOf, holdersOfAsset } from '../../../house/books/balances';
import { TRANSIT } from '../../../house/books/chart';
import { planUnits, type UnitOfWork } from '../../../house/define';
import { participantOf } from '../../../house/membership/members';
import { passOn } from '../../../house/open-business/entitlements';
import {
  type Distribution,
  redemptionOvernight,
  redemptionPast,
} from '../../../house/securities/distributions';
import { defineEvent, type Stage, type WithCash } from '../define';
import { BuyInEnded, buyInsOf } from '../fails/buy-ins';
import { FailEnded } from '../fails/events';
import { isBooked } from '../fails/parts';
import { openBooks } from '../obligations';

/** `quantity` is positive for one who was to collect, and is paid the principal instead. */
export const ObligationRedeemed = defineEvent<{ account: string; instrument: string; quantity: Decimal }>({
  type: 'ObligationRedeemed',
  summary: 'An undelivered bond was redeemed, and its principal is paid instead.',
  subjects: ({ account, instrument }) => [`account:${account}`, `instrument:${instrument}`],
});

function redeem(state: WithCash, redemption: Distribution, book: string, account: string): DomainEvent[] {
  const { instrument } = redemption;
  const quantity = balanceOf(state.balances, book, account, instrument);
  const participant = participantOf(state, account).id;
  const source = `${book}:${account}:${instrument}`;
  return [
    ObligationRedeemed(
      { account, instrument, quantity },
      move(quantity, instrument, [book, account], TRANSIT),
    ),
    ...passOn(state, redemption, { source, participant, account, service: 'cash', quantity }),
  ];
}

function unitsFor(state: WithCash, redemption: Distribution): UnitOfWork[] {
  const { instrument } = redemption;
  const fails = [...(state.cash.fails.get(instrument)?.values() ?? [])].filter((fail) =>
    isBooked(state, fail),
  );
  return [
    ...openBooks(state).flatMap((book) =>
      holdersOfAsset(state, book, instrument).map((account) => ({
        unit: `${instrument} book ${book} ${account}`,
        run: () => redeem(state, redemption, book, account),
      })),
    ),
    ...fails.map(({ participant }) => ({
      unit: `${instrument} fail ${participant}`,
      run: () => [FailEnded({ instrument, participant })],
    })),
    ...buyInsOf(state, instrument).map((buyIn) => ({
      unit: `${instrument} buy-in ${buyIn.id}`,
      run: () => [BuyInEnded({ ...buyIn, outcome: 'lapsed' })],
    })),
  ];
}

/** A fail or a closure can carry a bond to its redemption. The purchase money stays in its netting. */
export const redeemObligations: Stage = {
  name: 'redeem-obligations',
  plan: (state) =>
    planUnits(
      [...state.securities.keys()].flatMap((instrument) => {
        const redemption = state.cash.fails.has(instrument)
          ? redemptionPast(state, instrument)
          : redemptionOvernight(state, instrument);
        return redemption ? unitsFor(state, redemption) : [];
      }),
    ),
};
