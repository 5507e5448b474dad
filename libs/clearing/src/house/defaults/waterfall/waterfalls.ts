import { type IsoDate, larger, proRata, sumOf } from '@seisan/kernel';
import type Big from 'big.js';
import { AMENDMENT_OF_2024 } from '../../parameters/amendment';
import { type Edition, type Tier, type WaterfallName, waterfallRowOf } from '../../services';
import { type Allocation, paidIn, type Step, type Waterfall } from './allocator';
import { type Bearer, byConduct, byRequirement, heldPot, limitsOf, type Means, only, rankOf } from './means';
import { TRUST_ACCOUNTS_OWN_PART, TRUST_ACCOUNTS_UNUSED_LIMITS } from './trust-accounts';

const held =
  (tier: Tier) =>
  (means: Means, soFar: Allocation): Step => ({ pots: [heldPot(tier, means, soFar)] });

/** COM-27(2), JGB-29. One that has defaulted since pays what it had deposited for this tier, and the others the rest. */
export function gainsCharge({ bearers }: Means, soFar: Allocation): Step {
  const standing = bearers.filter(({ secured }) => secured === undefined);
  return only(
    'gainsCharge',
    rankOf(bearers, ({ id, secured }) => secured?.minus(paidIn(soFar, 'specialCharge', id)) ?? 0),
    {
      limits: limitsOf(standing, ({ gainsLeft }) => gainsLeft),
      key: limitsOf(standing, ({ gains }) => gains),
    },
  );
}

function uncappedCharge({ bearers }: Means): Step {
  const hasKey = bearers.some(({ requirement }) => requirement.gt(0));
  const limits = limitsOf(bearers, ({ requirement }) => (hasKey ? requirement : 1));
  return only('specialCharge', { limits, uncapped: true });
}

const cappedCharge = ({ bearers }: Means): Step =>
  only(
    'specialCharge',
    byRequirement(bearers, ({ chargeLeft }) => chargeLeft),
  );

/** SEC-78(3), (4), 79(1). */
const BEFORE_SURVIVORS: Waterfall<Means> = [held('exchangeDeposit'), held('compensation'), held('reserve')];

const SECURITIES: Waterfall<Means> = [...BEFORE_SURVIVORS, uncappedCharge];

const SECURITIES_PRESENT: Waterfall<Means> = [
  ...BEFORE_SURVIVORS,
  ({ bearers }) =>
    only(
      'fund',
      byRequirement(bearers, ({ fundLeft }) => fundLeft),
    ),
  (means) => (means.uncapped ? uncappedCharge : cappedCharge)(means),
];

/** COM-25 to 27. */
const COMMODITY: Waterfall<Means> = [
  held('reserve'),
  ({ bearers }) =>
    only(
      'fund',
      byRequirement(bearers, ({ winner, fundLeft }) => (winner ? 0 : fundLeft)),
      byRequirement(bearers, ({ winner, fundLeft }) => (winner ? fundLeft : 0)),
    ),
  cappedCharge,
  gainsCharge,
];

const byFundMethod = ({ bearers }: Means): Bearer[] =>
  bearers.filter(({ trustTrades }) => trustTrades === undefined);

/** JGB-4, 22, 25. */
const TIERS_TWO_AND_THREE: Waterfall<Means> = [
  (means, soFar) => ({
    pots: [
      heldPot('secondReserve', means, soFar),
      { tier: 'fund', ranks: byConduct(byFundMethod(means), ({ fundLeft }) => fundLeft) },
    ],
  }),
  (means) => only('specialCharge', ...byConduct(byFundMethod(means), ({ chargeLeft }) => chargeLeft)),
];

const JGB_OTC: Waterfall<Means> = [
  held('reserve'),
  ...TRUST_ACCOUNTS_OWN_PART,
  ...TIERS_TWO_AND_THREE,
  ...TRUST_ACCOUNTS_UNUSED_LIMITS,
  gainsCharge,
];

/** SEC-79-3: of what is left, the part that stems from each requester's futures. */
function crossMarginShare({ crossMargin }: Means, { uncovered }: Allocation): Step {
  if (!crossMargin) return { pots: [] };
  const { loss, parts } = crossMargin;
  const swaps = '';
  const limits = proRata(
    uncovered,
    new Map([...parts, [swaps, larger(loss.minus(sumOf(parts.values())), 0)]]),
  );
  limits.delete(swaps);
  return only('crossMarginCharge', { limits });
}

const SWAPS: Waterfall<Means> = [held('reserve'), ...TIERS_TWO_AND_THREE, crossMarginShare, gainsCharge];

/** The requesters paid all that tier 4 had left. */
const SWAPS_BEFORE_AMENDMENT: Waterfall<Means> = [
  held('reserve'),
  ...TIERS_TWO_AND_THREE,
  gainsCharge,
  ({ crossMargin }) => only('crossMarginCharge', { limits: crossMargin?.parts ?? new Map(), uncapped: true }),
];

const SHARINGS = {
  securities: SECURITIES,
  'securities-present': SECURITIES_PRESENT,
  commodity: COMMODITY,
  'jgb-otc': JGB_OTC,
  swaps: SWAPS,
};

/** As it stood on the day of a default; by default, as it stands. */
export function waterfallFor(
  name: WaterfallName,
  edition?: Edition,
  date: IsoDate = AMENDMENT_OF_2024,
): Waterfall<Means> {
  const { sharing } = waterfallRowOf(name, edition);
  return sharing === 'swaps' && date < AMENDMENT_OF_2024 ? SWAPS_BEFORE_AMENDMENT : SHARINGS[sharing];
}

/** What is yet to be paid back of one charge. */
interface Claim {
  readonly tier: Tier;
  readonly payer: string;
  readonly left: Big;
}

/** JGB-36, 37: a recovery runs the other way, with close-out losses ahead of the reserves. */
export const RECOVERIES: Waterfall<readonly Claim[]> = (
  [
    'gainsCharge',
    'crossMarginCharge',
    'specialCharge',
    'fund',
    'closeOutLoss',
    'secondReserve',
    'reserve',
    'compensation',
    'exchangeDeposit',
  ] as const
).map(
  (tier) => (claims) =>
    only(tier, {
      limits: new Map(claims.filter((claim) => claim.tier === tier).map(({ payer, left }) => [payer, left])),
    }),
);
