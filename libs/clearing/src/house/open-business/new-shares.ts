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
  roundUp,
  truncate,
} from '@seisan/kernel';
import { balanceOf } from '../books/balances';
import { BANK, CCP, YEN } from '../books/chart';
import { defineEvent, planUnits, type Stage } from '../define';
import { closeOnOrBefore } from '../market-data/prices';
import { splitsTakingEffect } from '../market-data/share-splits';
import type { ShareSplit } from '../market-data/state';
import { INSTRUCTION_KINDS, type InstructionKind } from '../services';
import { InstructionRevised } from '../settlement/events';
import { deliveriesOfIssue, type OpenSecurities } from '../settlement/open-instructions';
import { depositoryFor, placeOf, quantityLeft, signedAmount } from '../settlement/state';
import type { HouseState } from '../state';
import { type Claimant, claimantUnder, ENTITLEMENTS, passOn } from './entitlements';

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

/** For a unit's name. Those who collect come first, so that the running total is never negative. */
export const turnOf = (quantity: Numeric): string => (big(quantity).gt(0) ? 'collect' : 'deliver');

/**
 * One of several quantities that sum to zero, each converted in a unit of its own. It is the running total that is
 * truncated, so that they sum to zero afterwards too, and a quantity that makes whole shares gets just those.
 */
export function inWholeShares(state: HouseState, split: ShareSplit, place: Place, old: number): Conversion {
  const { instrument, sharesBefore, sharesAfter } = split;
  const exact = (shares: Numeric): Big => big(shares).times(sharesAfter).div(sharesBefore);

  const soFar = big(balanceOf(state.balances, ...OLD_SHARES, instrument));
  const quantity = floor(exact(soFar.plus(old))).minus(floor(exact(soFar)));
  return {
    quantity: Number(decimal(quantity)),
    fraction: decimal(roundUp(exact(old).minus(quantity), 12)),
    postings: [
      ...move(decimal(old), instrument, place, OLD_SHARES),
      ...move(decimal(quantity), instrument, NEW_SHARES, place),
    ],
  };
}

function priceOfFractions(state: HouseState, instrument: string): Decimal {
  return closeOnOrBefore(state, instrument, state.day.businessDate)?.price ?? '0';
}

/** A fraction of a share is paid for at the latest close, on the day that the split takes effect. */
export function payForFraction(
  state: HouseState,
  { instrument, effectiveDate }: ShareSplit,
  claimant: Omit<Claimant, 'quantity'>,
  { fraction }: Conversion,
): DomainEvent[] {
  const perUnit = priceOfFractions(state, instrument);
  return passOn(
    state,
    { kind: 'fraction', instrument, from: effectiveDate, paymentDate: effectiveDate, perUnit },
    { ...claimant, quantity: fraction },
  );
}

/** What the clearing house has in hand for receivers is converted like any other holding: the issuer buys the fraction. */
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
  const { quantity, postings, fraction } = inWholeShares(state, split, place, held);
  const paid = decimal(truncate(big(fraction).abs().times(priceOfFractions(state, instrument))));
  return [
    SharesInHandSplit({ instrument, kind, quantity: Math.abs(quantity) }, [
      ...postings,
      ...move(paid, YEN, BANK, ENTITLEMENTS),
    ]),
  ];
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

/** A deposit on its way back has no other side. Like one that stays, it loses any fraction of a share to the issuer. */
function splitWithdrawal(split: ShareSplit, open: OpenSecurities, old: number): Conversion {
  const quantity = Math.trunc((old * split.sharesAfter) / split.sharesBefore);
  const postings = move(
    decimal(quantity - old),
    split.instrument,
    depositoryFor('collateral'),
    placeOf(open),
  );
  return { quantity, postings, fraction: '0' };
}

function splitDelivery(state: HouseState, split: ShareSplit, open: OpenSecurities): DomainEvent[] {
  const old = Number(signedAmount(open.instruction));
  const conversion =
    open.instruction.kind === 'collateral'
      ? splitWithdrawal(split, open, old)
      : inWholeShares(state, split, placeOf(open), old);
  return splitInstruction(state, split, open, old, conversion);
}

/** It comes before the day's netting, so every instruction that is open is for old shares. DVP converts its own. */
export const splitDeliveries: Stage = {
  name: 'split-deliveries',
  plan: (state) =>
    planUnits(
      splitsTakingEffect(state).flatMap((split) => [
        ...deliveriesOfIssue(state, split.instrument).map((open) => ({
          unit: `${split.instrument} ${open.instruction.kind} 1 ${open.instruction.direction} ${open.instruction.id}`,
          run: () => splitDelivery(state, split, open),
        })),
        ...INSTRUCTION_KINDS.filter((kind) => kind !== 'dvp' && kind !== 'collateral').map((kind) => ({
          unit: `${split.instrument} ${kind} 2`,
          run: () => splitInHand(state, split, kind),
        })),
      ]),
    ),
};
