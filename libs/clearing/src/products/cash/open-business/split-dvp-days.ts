import { add, big, type Decimal, decimal, type DomainEvent, known, truncate } from '@seisan/kernel';
import { planUnits, type UnitOfWork } from '../../../house/define';
import { restate, splitsTakingEffect } from '../../../house/market-data/share-splits';
import type { ShareSplit } from '../../../house/market-data/state';
import {
  inWholeShares,
  splitInHand,
  splitInstruction,
  turnOf,
} from '../../../house/open-business/new-shares';
import { openSecurities } from '../../../house/settlement/open-instructions';
import { placeOf } from '../../../house/settlement/state';
import { defineEvent, type Stage, type WithCash } from '../define';
import { dayOf, dvpInstructionId, dvpValue, issueOf, type OnDvpDay, partyOf, unmet } from '../dvp/day';
import { runKey } from '../netted-accounts';
import type { DvpDay, DvpPrice } from '../state';

/** A DVP day outlives its date if it is postponed, or if a receiver has not paid. A split may then overtake it. */

interface ClaimSplit extends OnDvpDay {
  readonly instrument: string;
  readonly participant: string;
  /** `unmet`: still to be delivered or allotted. `ready`: allotted, and not yet released. */
  readonly part: 'unmet' | 'ready';
  /** New shares. Negative: to deliver. */
  readonly quantity: number;
  /** Yen by which rounding to whole shares has changed their value, and so changes the cap. */
  readonly cover: Decimal;
}

export const DvpClaimSplit = defineEvent<ClaimSplit>({
  type: 'DvpClaimSplit',
  summary: 'A claim in a DVP day was converted at a split.',
  subjects: ({ participant }) => [`participant:${participant}`],
  evolve(state, { instrument, participant, part, quantity, cover, ...on }) {
    const day = dayOf(state, on);
    const party = partyOf(day, participant);
    party.cover = add(party.cover, cover);
    const { claims } = issueOf(day, instrument);
    if (part === 'unmet') claims.set(participant, { ...claims.get(participant), quantity, met: 0 });
    else if (quantity > 0) party.ready.set(instrument, quantity);
    else party.ready.delete(instrument);
  },
});

type Ratio = Pick<ShareSplit, 'sharesBefore' | 'sharesAfter'>;

export const DvpPriceSplit = defineEvent<OnDvpDay & DvpPrice & Ratio & { readonly instrument: string }>({
  type: 'DvpPriceSplit',
  summary: "An issue's DVP price was converted at a split.",
  audience: 'public',
  subjects: ({ instrument }) => [`instrument:${instrument}`],
  evolve(state, { date, instrument, sharesBefore, sharesAfter, ...price }) {
    const day = dayOf(state, { date });
    day.wasSplit = true;
    day.issues.set(instrument, { ...issueOf(day, instrument), ...price });
    for (const { holdings } of state.cash.nettings.get(runKey({ netting: 'dvp', date }))?.accounts.values() ??
      []) {
      const held = holdings.get(instrument);
      if (held) holdings.set(instrument, decimal(truncate(big(held).times(sharesAfter).div(sharesBefore))));
    }
  },
});

function restated({ price, tradingUnit, unitValue }: DvpPrice, split: ShareSplit): DvpPrice {
  return { price: restate(price, split), tradingUnit, unitValue: restate(unitValue, split) };
}

function splitClaim(
  state: WithCash,
  split: ShareSplit,
  day: DvpDay,
  participant: string,
  part: ClaimSplit['part'],
): DomainEvent[] {
  const { instrument } = split;
  const issue = issueOf(day, instrument);
  const open = openSecurities(state, dvpInstructionId(day, participant, instrument));
  const old =
    part === 'unmet'
      ? unmet(known(issue.claims.get(participant), participant))
      : (partyOf(day, participant).ready.get(instrument) ?? 0);
  if (!open || old === 0) return [];
  const conversion = inWholeShares(state, split, placeOf(open), old);
  const { quantity } = conversion;
  const cover = decimal(dvpValue(restated(issue, split), quantity).minus(dvpValue(issue, old)));
  return [
    DvpClaimSplit({ date: day.date, instrument, participant, part, quantity, cover }),
    ...splitInstruction(state, split, open, old, conversion, `${open.instruction.id}:${part}`),
  ];
}

/** In an order that keeps together the quantities that sum to zero, and leaves the old price until last. */
function unitsFor(state: WithCash, split: ShareSplit): UnitOfWork[] {
  const { instrument, sharesBefore, sharesAfter } = split;
  const days = [...state.cash.dvpDays.values()].filter(({ issues }) => issues.has(instrument));
  const claims = (order: number, part: ClaimSplit['part'], among: readonly DvpDay[]): UnitOfWork[] =>
    among.flatMap((day) =>
      Array.from(issueOf(day, instrument).claims, ([participant, { quantity }]) => ({
        unit: `${instrument} ${order} ${day.date} ${part === 'unmet' ? turnOf(quantity) : ''} ${participant}`,
        run: () => splitClaim(state, split, day, participant, part),
      })),
    );
  return [
    ...claims(
      1,
      'unmet',
      days.filter(({ cutOff }) => !cutOff),
    ),
    ...claims(2, 'ready', days),
    { unit: `${instrument} 3`, run: () => splitInHand(state, split, 'dvp') },
    ...days.map((day) => ({
      unit: `${instrument} 4 ${day.date}`,
      run: () => [
        DvpPriceSplit({
          date: day.date,
          instrument,
          sharesBefore,
          sharesAfter,
          ...restated(issueOf(day, instrument), split),
        }),
      ],
    })),
  ];
}

export const splitDvpDays: Stage = {
  name: 'split-dvp-days',
  plan: (state) => planUnits(splitsTakingEffect(state).flatMap((split) => unitsFor(state, split))),
};
