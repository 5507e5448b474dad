import {
  big,
  type Decimal,
  decimal,
  type DomainEvent,
  floor,
  move,
  type Numeric,
  type Place,
  type Posting,
  roundHalfUp,
} from '@seisan/kernel';
import { balanceOf } from '../books/balances';
import { CCP } from '../books/chart';
import { defineEvent, planUnits, type Stage } from '../define';
import { closeOnOrBefore } from '../market-data/prices';
import { splitsTakingEffect } from '../market-data/share-splits';
import type { ShareSplit } from '../market-data/state';
import { INSTRUCTION_KINDS, type InstructionKind } from '../services';
import { InstructionRevised } from '../settlement/events';
import { deliveriesOfIssue, type OpenSecurities } from '../settlement/open-instructions';
import { depositoryFor, placeOf, quantityLeft, signedAmount } from '../settlement/state';
import type { HouseState } from '../state';
import { type Claimant, claimantUnder, passOn } from './entitlements';

/** The clearing house's side of a conversion. Each is empty again once both sides of every delivery have been through. */
const OLD_SHARES: Place = ['split:old', CCP];
const NEW_SHARES: Place = ['split:new', CCP];

export interface Conversion {
  /** New shares, with the sign of the old. */
  readonly quantity: number;
  /** Turn the old shares in a place into the new. */
  readonly postings: Posting[];
  /** What the split would give beyond `quantity`, or if negative short of it. Less than one share. */
  readonly fraction: Decimal;
}

/**
 * One of several quantities that sum to zero, each converted in a unit of its own. It is the running total that is
 * rounded, so that they sum to zero afterwards too, and a quantity that makes whole shares gets just those.
 */
export function inWholeShares(state: HouseState, split: ShareSplit, place: Place, old: number): Conversion {
  const { instrument, sharesBefore, sharesAfter } = split;
  const exact = (shares: Numeric): Big => big(shares).times(sharesAfter).div(sharesBefore);
  const nearest = (shares: Numeric): Big => floor(exact(shares).plus('0.5'));
  const soFar = big(balanceOf(state.balances, ...OLD_SHARES, instrument));
  const quantity = nearest(soFar.plus(old)).minus(nearest(soFar));
  return {
    quantity: Number(decimal(quantity)),
    fraction: decimal(roundHalfUp(exact(old).minus(quantity), 8)),
    postings: [
      ...move(decimal(old), instrument, place, OLD_SHARES),
      ...move(decimal(quantity), instrument, NEW_SHARES, place),
    ],
  };
}

/** A fraction of a share is paid for at the latest close, on the day that the split takes effect. */
export function payForFraction(
  state: HouseState,
  { instrument, effectiveDate }: ShareSplit,
  claimant: Omit<Claimant, 'quantity'>,
  { fraction }: Conversion,
): DomainEvent[] {
  const perUnit = closeOnOrBefore(state, instrument, state.day.businessDate)?.price ?? '0';
  return passOn(
    state,
    { kind: 'fraction', instrument, from: effectiveDate, paymentDate: effectiveDate, perUnit },
    { ...claimant, quantity: fraction },
  );
}

/** What the clearing house has in hand for receivers is converted by the depository, like any other holding. */
export const SharesInHandSplit = defineEvent<{ instrument: string; kind: InstructionKind; quantity: number }>(
  {
    type: 'SharesInHandSplit',
    summary: 'Shares that the clearing house held for receivers were converted at a split.',
    audience: 'confidential',
    subjects: ({ instrument }) => [`instrument:${instrument}`],
  },
);

export function splitInHand(state: HouseState, split: ShareSplit, kind: InstructionKind): DomainEvent[] {
  const { instrument } = split;
  const place = depositoryFor(kind);
  const held = Number(balanceOf(state.balances, ...place, instrument));
  if (held === 0) return [];
  const { quantity, postings } = inWholeShares(state, split, place, held);
  return [SharesInHandSplit({ instrument, kind, quantity: Math.abs(quantity) }, postings)];
}

/** Revises an instruction, of which `old` shares become those of the conversion. Its money stays as it was. */
export function splitInstruction(
  state: HouseState,
  split: ShareSplit,
  { instruction, status }: OpenSecurities,
  old: number,
  conversion: Conversion,
  source = instruction.id,
): DomainEvent[] {
  const quantity = instruction.quantity - Math.abs(old) + Math.abs(conversion.quantity);
  const revised = { ...instruction, quantity };
  return [
    InstructionRevised(
      { ...revised, status: quantityLeft(revised) === 0 ? 'settled' : status },
      conversion.postings,
    ),
    ...payForFraction(state, split, { ...claimantUnder(state, instruction), source }, conversion),
  ];
}

/** It comes before the day's netting, so every instruction that is open is for old shares. DVP converts its own. */
export const splitDeliveries: Stage = {
  name: 'split-deliveries',
  plan(state) {
    const units = splitsTakingEffect(state).flatMap((split) =>
      INSTRUCTION_KINDS.filter((kind) => kind !== 'dvp').flatMap((kind) => [
        ...deliveriesOfIssue(state, split.instrument)
          .filter(({ instruction }) => instruction.kind === kind)
          .map((open) => ({
            unit: `${split.instrument} ${kind} 1 ${open.instruction.id}`,
            run() {
              const old = Number(signedAmount(open.instruction));
              return splitInstruction(
                state,
                split,
                open,
                old,
                inWholeShares(state, split, placeOf(open), old),
              );
            },
          })),
        { unit: `${split.instrument} ${kind} 2`, run: () => splitInHand(state, split, kind) },
      ]),
    );
    return planUnits(units);
  },
};
