import {
  big,
  type Decimal,
  decimal,
  type DomainEvent,
  Field,
  is,
  isRejection,
  known,
  Optional,
  reject,
  type Rejection,
  smaller,
  type Subject,
  truncate,
} from '@seisan/kernel';
import { Judgement, participantId, wholeYen, yenOrNone } from '../../../fields';
import { caseSubjects, findOpenCase } from '../../../house/defaults/case';
import { compensate } from '../../../house/defaults/compensation';
import { houseAccountOf, participantOf } from '../../../house/membership/members';
import { notify } from '../../../house/notices';
import { defineParameter } from '../../../house/parameters/parameter';
import { instructionId } from '../../../house/settlement/state';
import { defineCommand, defineEvent, type WithListed } from '../define';
import type { GoodsDelivery } from './failed-deliveries';
import type { Matter, ReplacementRight } from './state';

const RULE = 'COM-21';

const replacementCostLimit = defineParameter({
  name: 'replacement-cost-limit',
  summary: 'The most that is paid for a commodity delivery lost to a default, in percent of its amount',
  rule: RULE,
  source: 'rulebook',
  type: is.decimalBetween('0', '100'),
  initial: '10',
});

const ofClaim = ({
  claim,
  participant,
}: {
  readonly claim: string;
  readonly participant: string;
}): Subject[] => [`instruction:${claim}`, `participant:${participant}`];

export const ReplacementCostAllowed = defineEvent<ReplacementRight>({
  type: 'ReplacementCostAllowed',
  summary: 'A survivor may claim the cost of replacing a delivery.',
  subjects: (right) => [...caseSubjects(right), ...ofClaim(right)],
  redact: ({ chargedTo, ...right }) => right,
  evolve({ closeOuts }, right) {
    closeOuts.replacements.set(right.claim, { ...right });
  },
});

/** COM-21(6), (9). A claim has its delivery's id, and the lots left, since a later auction may close more of them. */
export function grantReplacement(
  state: WithListed,
  { defaulter, service, chargedTo }: Matter & { readonly chargedTo: string },
  { id, participant, lots }: GoodsDelivery,
  deliveryAmount: Decimal,
): DomainEvent[] {
  const cap = decimal(
    truncate(big(deliveryAmount).abs().times(replacementCostLimit.in(state)).times('0.01')),
  );
  const claim = `RC-${id}:${lots}`;
  const text = `A default has ended lots of the delivery ${id}. Their replacement cost can be claimed, up to ¥${cap}.`;
  return [
    ReplacementCostAllowed({ defaulter, service, claim, participant, chargedTo, cap }),
    ...notify([participant], { kind: 'delivery-closed-out', rule: RULE, text, figures: { claim, cap } }),
  ];
}

function noClaim(claim: string): Rejection {
  return reject('no-open-claim', RULE, `There is no claim ${claim} still to be decided.`, { claim });
}

class ClaimReplacementCost {
  @Field(instructionId, 'From /v1/replacement-costs.') claim!: string;
  @Field(participantId) participant!: string;
  @Field(wholeYen, 'What it cost to buy or sell elsewhere, beyond the delivery amount.') amount!: Decimal;
  @Field(is.text(1000), 'The documents that prove it.') evidence!: string;
}

export const ReplacementCostClaimed = defineEvent<ClaimReplacementCost>({
  type: 'ReplacementCostClaimed',
  summary: 'A survivor claimed the cost of replacing a delivery.',
  subjects: ofClaim,
  evolve({ closeOuts }, { claim, amount }) {
    known(closeOuts.replacements.get(claim), claim).claimed = amount;
  },
});

export const claimReplacementCost = defineCommand({
  name: 'claim-replacement-cost',
  summary: 'Claim what it cost to replace a commodity delivery that a default ended (COM-21(6), (7))',
  body: ClaimReplacementCost,
  roles: ['participant'],
  actsFor: ({ participant }) => participant,
  decide(state, request) {
    const right = state.closeOuts.replacements.get(request.claim);
    if (right?.participant !== request.participant) return noClaim(request.claim);
    const found = findOpenCase(state, right.defaulter);
    return isRejection(found)
      ? found
      : [ReplacementCostClaimed({ ...request, amount: decimal(request.amount) })];
  },
});

class DecideReplacementCost extends Judgement {
  @Field(instructionId) claim!: string;
  @Field(yenOrNone, 'How much of the claim the documents prove. "0" turns it down, or ends one not made.')
  proven!: Decimal;
  @Optional(wholeYen, 'Added to the cap, where the clearing house finds that specially necessary.')
  aboveCap?: Decimal;
}

export const ReplacementCostDecided = defineEvent<
  DecideReplacementCost & { readonly participant: string; readonly paid: Decimal }
>({
  type: 'ReplacementCostDecided',
  summary: 'A claim for the cost of replacing a delivery was decided.',
  subjects: ofClaim,
  evolve({ closeOuts }, { claim }) {
    closeOuts.replacements.delete(claim);
  },
});

export const decideReplacementCost = defineCommand({
  name: 'decide-replacement-cost',
  summary: "Pay a proven replacement cost, up to its cap, at the defaulter's expense (COM-21(8), (9))",
  body: DecideReplacementCost,
  decide(state, request) {
    const { claim, proven, aboveCap = '0' } = request;
    const right = state.closeOuts.replacements.get(claim);
    if (!right) return noClaim(claim);
    const { participant, chargedTo, service, cap, claimed = '0' } = right;
    if (big(proven).gt(claimed)) {
      return reject('more-than-claimed', RULE, `${participant} has claimed ¥${claimed}.`, {
        proven,
        claimed,
      });
    }
    const paid = decimal(smaller(proven, big(cap).plus(aboveCap)));
    const found = paid === '0' ? undefined : findOpenCase(state, right.defaulter);
    if (isRejection(found)) return found;
    // A customer that has been ported since has left the cost behind with the house.
    const bearer =
      participantOf(state, chargedTo).id === right.defaulter ? chargedTo : houseAccountOf(right.defaulter);
    return [
      ReplacementCostDecided({ ...request, participant, paid }),
      ...compensate(state, claim, participant, paid, { account: bearer, service }),
    ];
  },
});
