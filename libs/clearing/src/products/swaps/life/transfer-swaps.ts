import {
  big,
  type Context,
  type Decimal,
  decimal,
  type Decision,
  type DomainEvent,
  Field,
  is,
  isRejection,
  malformed,
  move,
  negate,
  type Posting,
  reject,
  type Rejection,
  roundHalfUp,
  type Subject,
} from '@seisan/kernel';
import { accountId, recordId } from '../../../fields';
import { planFor } from '../../../house/define';
import {
  owns,
  participantOf,
  refuseIfDefaulted,
  refuseUnlessAbleToClear,
} from '../../../house/membership/members';
import { SWAP_BOOKS } from '../books';
import { bufferStanding } from '../buffer/buffer';
import { SWAP_CONVENTIONS, type SwapCurrency } from '../conventions';
import { defineCommand, defineEvent, type Stage, type WithSwaps } from '../define';
import { valuationOf } from '../market/market';
import { refuseIfSwapDayEnded } from '../novation/eligibility';
import { noteChange, type Timing } from '../novation/events';
import { timingOf } from '../novation/novation';
import { addSwaps, currenciesOf, findSwaps, MAX_SWAPS_NAMED, removeSwaps, swapPostings } from '../portfolio';
import { assessment, swapCollateralOf } from '../risk/assessment';
import { intradayRequirementOf, type SwapRequirement } from '../risk/requirement';
import type { TransferOffer } from '../state';
import { opposite, type Swap } from '../terms';

const MAX_OFFERS_WAITING = 100;

const bothAccounts = ({ from, to }: { from: string; to: string }): Subject[] => [
  `account:${from}`,
  `account:${to}`,
];

export const SwapTransferOffered = defineEvent<TransferOffer>({
  type: 'SwapTransferOffered',
  summary: 'Swaps were offered to another account.',
  subjects: bothAccounts,
  evolve({ swaps }, offer) {
    swaps.transfers.set(offer.transferId, offer);
  },
});

export const TRANSFER_OUTCOMES = ['accepted', 'withdrawn', 'lapsed'] as const;

export const SwapTransferEnded = defineEvent<
  Omit<TransferOffer, 'swaps'> & { outcome: (typeof TRANSFER_OUTCOMES)[number] }
>({
  type: 'SwapTransferEnded',
  summary: 'An offer of swaps was accepted, called off or lapsed.',
  subjects: bothAccounts,
  evolve({ swaps }, { transferId }) {
    swaps.transfers.delete(transferId);
  },
});

export type Variation = Partial<Record<SwapCurrency, Decimal>>;

export const SwapsMoved = defineEvent<
  Timing & { from: string; to: string; swaps: readonly Swap[]; variation: Variation }
>({
  type: 'SwapsMoved',
  summary: 'Swaps left or joined an account.',
  subjects: (moved) => [
    ...bothAccounts(moved),
    ...moved.swaps.map(({ swapId }): Subject => `swap:${swapId}`),
  ],
  // A defaulter is not told who won its swaps.
  redact: ({ from, to, ...moved }, owns) => ({
    ...moved,
    ...(owns(from) && { from }),
    ...(owns(to) && { to }),
  }),
  evolve({ swaps }, moved) {
    for (const account of [moved.from, moved.to]) noteChange(swaps, account, moved);
    removeSwaps(
      swaps,
      moved.from,
      moved.swaps.map(({ swapId }) => swapId),
    );
    addSwaps(swaps, moved.to, moved.swaps);
  },
});

/** By currency, on the latest curves. */
export function valuesOf(state: WithSwaps, swaps: readonly Swap[]): Variation {
  const values = currenciesOf(swaps).map((currency): [SwapCurrency, Decimal] => {
    const value = valuationOf(state, currency).valueOf(swaps.filter((swap) => swap.currency === currency));
    return [currency, decimal(roundHalfUp(value, SWAP_CONVENTIONS[currency].decimals))];
  });
  return Object.fromEntries(values);
}

/**
 * Moves up to `MAX_SWAPS_NAMED` swaps, with no test of either account. `variation` is the variation margin that
 * goes with them: if it is their value, the move itself gains and loses nobody anything.
 */
export function moveSwaps(
  { from, to, swaps }: Omit<TransferOffer, 'transferId'>,
  variation: Variation,
  timing: Timing,
): DomainEvent {
  const postings: Posting[] = [
    ...swapPostings(from, swaps.map(opposite)),
    ...swapPostings(to, swaps),
    ...Object.entries(variation).flatMap(([currency, held]) =>
      move(negate(held), currency, [SWAP_BOOKS.variation, from], [SWAP_BOOKS.variation, to]),
    ),
  ];
  return SwapsMoved({ from, to, swaps, variation, ...timing }, postings);
}

function ended(
  { transferId, from, to }: TransferOffer,
  outcome: (typeof TRANSFER_OUTCOMES)[number],
): DomainEvent {
  return SwapTransferEnded({ transferId, from, to, outcome });
}

/** A transfer has no tolerance: it must leave each account covered, or no worse off than it was. */
function refuseIfLeftShort(
  state: WithSwaps,
  account: string,
  { required }: SwapRequirement,
  { caller }: Context,
): Rejection | undefined {
  const cover = big(swapCollateralOf(state, account)).plus(bufferStanding(state, account).bufferApplied);
  if (cover.gte(required) || big(required).lte(intradayRequirementOf(state, account).required))
    return undefined;
  const figures = owns(state, caller, account)
    ? { required, shortfall: decimal(big(required).minus(cover)) }
    : {};
  return reject('swap-margin-short', 'IRS-58-3', `The transfer would leave ${account} short of margin.`, {
    account,
    ...figures,
  });
}

function complete(state: WithSwaps, offer: TransferOffer, context: Context): Decision {
  const { from, to } = offer;
  const swaps =
    refuseIfSwapDayEnded(state, context.now) ??
    refuseUnlessAbleToClear(state, to, 'swaps') ??
    refuseIfDefaulted(participantOf(state, from)) ??
    findSwaps(
      state,
      from,
      offer.swaps.map(({ swapId }) => swapId),
    );
  if (isRejection(swaps)) return swaps;

  const giving = intradayRequirementOf(state, from, { swaps: swaps.map(opposite), transferred: true });
  const taking = intradayRequirementOf(state, to, { swaps, transferred: true });
  return (
    refuseIfLeftShort(state, to, taking, context) ??
    refuseIfLeftShort(state, from, giving, context) ?? [
      ended(offer, 'accepted'),
      moveSwaps({ from, to, swaps }, valuesOf(state, swaps), timingOf(state, context.now)),
      ...assessment(state, from, 'transfer', giving),
      ...assessment(state, to, 'transfer', taking),
    ]
  );
}

class TransferSwaps {
  @Field(accountId) from!: string;
  @Field(accountId, "Another participant's account takes them only when it accepts.") to!: string;
  @Field(is.listOf(recordId, 1, MAX_SWAPS_NAMED)) swapIds!: string[];
}

export const transferSwaps = defineCommand({
  name: 'transfer-swaps',
  summary: 'Move swaps, with their variation margin, to another account (IRS-53-4, 58-3)',
  body: TransferSwaps,
  roles: ['participant'],
  actsFor: ({ from }) => from,
  decide(state, { from, to, swapIds }, context) {
    if (from === to) return malformed([{ field: 'to', message: 'must differ from `from`' }]);
    const swaps = findSwaps(state, from, swapIds);
    if (isRejection(swaps)) return swaps;
    const giver = participantOf(state, from);
    const offer = { transferId: `ST-${context.position}`, from, to, swaps };
    if (giver.accounts.includes(to)) {
      const completion = complete(state, offer, context);
      return isRejection(completion) ? completion : [SwapTransferOffered(offer), ...completion];
    }
    if (
      [...state.swaps.transfers.values()].filter((each) => each.from === from).length >= MAX_OFFERS_WAITING
    ) {
      const detail = `An account has at most ${MAX_OFFERS_WAITING} transfers waiting.`;
      return reject('too-many-transfers', 'IRS-58-3', detail, { limit: MAX_OFFERS_WAITING });
    }
    return refuseIfDefaulted(giver) ?? [SwapTransferOffered(offer)];
  },
});

class TransferReference {
  @Field(recordId, 'From /v1/swap-transfers.') transferId!: string;
  @Field(accountId, "The sender's own account in it.") account!: string;
}

function noOffer({ transferId, account }: TransferReference): Rejection {
  return reject('no-waiting-transfer', 'IRS-58-3', `No transfer ${transferId} is waiting for ${account}.`, {
    transferId,
  });
}

export const acceptSwapTransfer = defineCommand({
  name: 'accept-swap-transfer',
  summary: 'Take the swaps that another participant has offered',
  body: TransferReference,
  roles: ['participant'],
  actsFor: ({ account }) => account,
  decide(state, reference, context) {
    const offer = state.swaps.transfers.get(reference.transferId);
    return offer?.to === reference.account ? complete(state, offer, context) : noOffer(reference);
  },
});

export const withdrawSwapTransfer = defineCommand({
  name: 'withdraw-swap-transfer',
  summary: 'Take back an offer of swaps, or decline one',
  body: TransferReference,
  roles: ['participant'],
  actsFor: ({ account }) => account,
  decide(state, reference) {
    const offer = state.swaps.transfers.get(reference.transferId);
    return offer && [offer.from, offer.to].includes(reference.account)
      ? [ended(offer, 'withdrawn')]
      : noOffer(reference);
  },
});

export const lapseSwapTransfers: Stage = {
  name: 'lapse-swap-transfers',
  plan: (state) =>
    planFor(
      state.swaps.transfers.values(),
      ({ transferId }) => transferId,
      (offer) => [ended(offer, 'lapsed')],
    ),
};
