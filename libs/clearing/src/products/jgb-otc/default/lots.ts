import {
  big,
  type Decimal,
  decimal,
  Field,
  is,
  isRejection,
  known,
  larger,
  Optional,
  reject,
  type Rejection,
  smaller,
  truncate,
} from '@seisan/kernel';
import { accountId, underlyingId } from '../../../fields';
import { YEN } from '../../../house/books/chart';
import type { Lot, Step } from '../../../house/defaults/auctions/state';
import { houseAccountOf } from '../../../house/membership/members';
import type { WithJgbOtc } from '../define';
import { BASKET_UNIT, basketIn, FACE_UNIT, isIssueLeg, type Leg, legsOf, times } from '../legs';
import { BondRisk } from '../margin';
import { cashLegs, collateralLegs } from '../trades/repo-legs';
import { nettingAccountsOf } from './frozen-accounts';
import type { JgbAuctionKind, JgbLot } from './state';

/** These keep an auction within one commit. What does not fit waits for the next one. */
export const MAX_JGB_LOTS = 200;
const MAX_LEGS_OFFERED = 2000;

type Parcel = Pick<JgbLot, 'account' | 'units' | 'legs'>;

function asLots(state: WithJgbOtc, parcels: readonly Parcel[]): JgbLot[] {
  const risk = new BondRisk(state);
  let offered = 0;
  return parcels
    .slice(0, MAX_JGB_LOTS)
    .filter(({ legs }, place) => (offered += legs.length) <= MAX_LEGS_OFFERED || place === 0)
    .map((parcel, place) => ({
      lot: `L${place + 1}`,
      ...parcel,
      risk: decimal(larger(risk.of(times(parcel.legs, parcel.units)), 1)),
    }));
}

/** One basket's legs sum to nothing, so they pair off into repos: each leg ends the earliest that it opposes. */
function reposIn(account: string, legs: readonly Leg[]): Parcel[] {
  const started: { readonly leg: Leg; left: number }[] = [];
  const repos: Parcel[] = [];
  for (const leg of legs) {
    let left = big(leg.amount).div(BASKET_UNIT).toNumber();
    for (const start of started) {
      if (start.left * left >= 0) continue;
      const sign = Math.sign(start.left);
      const units = smaller(Math.abs(start.left), Math.abs(left)).toNumber();
      const term = { startDate: start.leg.date, endDate: leg.date };
      repos.push({ account, units, legs: collateralLegs(leg.asset, sign * BASKET_UNIT, term) });
      start.left -= sign * units;
      left += sign * units;
    }
    started.push({ leg, left });
  }
  return repos;
}

/** JGB-5-2, 5-3: today's start and tomorrow's unwind are in issues already, and so are not among these. */
export function basketLots(state: WithJgbOtc, defaulter: string): JgbLot[] {
  return asLots(
    state,
    nettingAccountsOf(state, defaulter).flatMap((account) => {
      const legs = legsOf(state, account);
      const baskets = [...new Set(legs.flatMap((leg) => basketIn(leg) ?? []))].sort();
      return baskets.flatMap((basket) =>
        reposIn(
          account,
          legs.filter((leg) => basketIn(leg) === basket),
        ),
      );
    }),
  );
}

export class Combination {
  @Optional(accountId, "The defaulter's house account unless given.")
  account?: string;

  @Field(is.listOf(underlyingId, 1, 1000), 'All that the account has in each goes into the lot.')
  issues!: string[];

  @Optional(is.integer(1, 1000), 'Splits it into equal parts, which are bid for by the unit. 1 unless given.')
  units?: number;
}

/** JGB-7(1): as the clearing house combines them. The rest of each account is one lot more. */
export function stageOneLots(
  state: WithJgbOtc,
  defaulter: string,
  combinations: readonly Combination[],
): JgbLot[] | Rejection {
  const left = new Map(
    nettingAccountsOf(state, defaulter).map((account) => [
      account,
      legsOf(state, account).filter(isIssueLeg),
    ]),
  );
  const combine = ({
    account = houseAccountOf(defaulter),
    issues,
    units = 1,
  }: Combination): Parcel | Rejection => {
    const held = left.get(account) ?? [];
    const instrument = issues.find((issue) => !held.some(({ asset }) => asset === issue));
    if (instrument !== undefined) {
      const detail = `${defaulter} has no ${instrument} in ${account}, or it is in an earlier lot.`;
      return reject('issue-not-held', 'JGB-7', detail, { account, instrument });
    }
    const legs = held.filter(({ asset }) => issues.includes(asset));
    const uneven = legs.find(
      ({ amount }) =>
        !big(amount)
          .mod(units * FACE_UNIT)
          .eq(0),
    );
    if (uneven) {
      const detail = `${uneven.amount} of ${uneven.asset} does not split into ${units} parts in units of ${FACE_UNIT}.`;
      return reject('lot-does-not-split', 'JGB-9', detail, { instrument: uneven.asset, units });
    }
    left.set(
      account,
      held.filter((leg) => !legs.includes(leg)),
    );
    return {
      account,
      units,
      legs: legs.map((leg) => ({ ...leg, amount: decimal(big(leg.amount).div(units)) })),
    };
  };
  const parcels: Parcel[] = [];
  for (const combination of combinations) {
    const parcel = combine(combination);
    if (isRejection(parcel)) return parcel;
    parcels.push(parcel);
  }
  for (const [account, legs] of left) if (legs.length > 0) parcels.push({ account, units: 1, legs });
  return asLots(state, parcels);
}

/** JGB-11(1): an issue at a time, and apart for each day that it settles. */
export function stageTwoLots(state: WithJgbOtc, defaulter: string): JgbLot[] {
  return asLots(
    state,
    nettingAccountsOf(state, defaulter).flatMap((account) =>
      legsOf(state, account)
        .filter(isIssueLeg)
        .map((leg) => {
          const units = Number(leg.amount) / FACE_UNIT;
          return {
            account,
            units: Math.abs(units),
            legs: [{ ...leg, amount: String(Math.sign(units) * FACE_UNIT) }],
          };
        }),
    ),
  );
}

function firstLegOf({ legs }: JgbLot): Leg & { readonly collects: boolean } {
  const leg = known(legs[0], "a lot's first leg");
  return { ...leg, collects: big(leg.amount).gt(0) };
}

/** The lot as bidders see it, and how their bids are ranked. `share` is its part of the auction's risk. */
export function forBidders(kind: JgbAuctionKind, jgbLot: JgbLot, share: Decimal): Lot {
  const { lot, units, legs } = jgbLot;
  const { asset, date, collects } = firstLegOf(jgbLot);
  if (kind === 'jgb-basket') {
    const details = {
      basket: basketIn({ asset }),
      side: collects ? 'buy' : 'sell',
      startDate: date,
      endDate: legs[1]?.date,
    };
    const description = `A basket repo of ¥${BASKET_UNIT} a unit, in which the winner ${collects ? 'lends' : 'borrows'} the money. Bid the rate, in percent a year.`;
    const ranking = { best: collects ? 'lowest' : 'highest', ties: 'larger-bid' } as const;
    return {
      lot,
      units,
      ...ranking,
      description,
      details,
      lowestPrice: '-1000',
      highestPrice: '1000',
      priceStep: '0.001',
    };
  }
  const common = { lot, units, best: 'lowest', ties: 'pro-rata' } as const;
  if (kind === 'jgb-stage-one') {
    const issues = new Set(legs.map((leg) => leg.asset)).size;
    const description = `Obligations in ${issues} of the issues, with ${share} of the risk. Bid the yen that you would be paid for a unit; negative, to pay.`;
    const details = { legs: legs.map((leg) => `${leg.date} ${leg.asset} ${leg.amount}`) };
    return { ...common, description, details, priceStep: '1' };
  }
  return {
    ...common,
    description: `¥${FACE_UNIT} of face value a unit, to ${collects ? 'collect' : 'deliver'}. Bid what you would be paid for ¥100, with accrued interest; negative, to pay.`,
    details: { instrument: asset, side: collects ? 'buy' : 'sell', settlementDate: date, riskShare: share },
    lowestPrice: collects ? '-1000' : '0',
    highestPrice: collects ? '0' : '1000',
    priceStep: '0.001',
  };
}

/** What a winner takes on for one step of its bid: the lot's legs, and the money that its price comes to. */
export function legsWon(kind: JgbAuctionKind, lot: JgbLot, { price, units }: Step): Leg[] {
  const { date, collects } = firstLegOf(lot);
  const legs = times(lot.legs, units);
  if (kind === 'jgb-basket') {
    const term = { startDate: date, endDate: known(lot.legs[1], "a repo's end").date };
    return [...legs, ...times(cashLegs(big(BASKET_UNIT).times(units), price, term), collects ? 1 : -1)];
  }
  const perUnit = kind === 'jgb-stage-one' ? big(price) : big(price).times(FACE_UNIT / 100);
  return [...legs, { date, asset: YEN, amount: decimal(truncate(perUnit.times(units))) }];
}
