import { big, type Decimal, decimal, Field, forbidden, is, Optional } from '@seisan/kernel';
import { accountId } from '../../../fields';
import { MarginRun } from '../../../house/margin/margin-run';
import { refuseIfRepeated } from '../../../house/market-data/prices';
import { owns } from '../../../house/membership/members';
import { netLotsOf } from '../../listed/margin/listed-lots';
import { listedMargin } from '../../listed/margin/listed-services';
import { defineInquiry, type WithSwaps } from '../define';
import { SwapRisk } from '../risk/swap-risk';
import type { Lots } from '../state';
import { coveredLotsOf, lotsCoveredElsewhere } from './covered-lots';
import { FuturesLots, isCrossMarginable, MAX_CROSS_MARGINED_SERIES } from './requests';
import { futuresAccountOf, notAUser, SwapAccount } from './users';

/** The search holds up the writer, so it is bounded: the largest positions, gone over a few times. */
const MAX_SERIES_SEARCHED = 12;
const MAX_PASSES = 3;

class ProposalInput extends SwapAccount {
  @Optional(
    is.listOf(is.objectOf(FuturesLots), 1, MAX_CROSS_MARGINED_SERIES),
    "The user's futures, taken as all that it has. Unless given, those of its futures account, which must be yours too.",
  )
  positions?: FuturesLots[];
}

/** In yen, without add-ons. */
class Margins {
  @Field(is.unsignedDecimal) swaps!: Decimal;
  @Field(is.unsignedDecimal) listed!: Decimal;
  @Field(is.unsignedDecimal) total!: Decimal;
}

class Proposal {
  @Field(accountId) futuresAccount!: string;

  @Field(is.listOf(is.objectOf(FuturesLots), 0, MAX_SERIES_SEARCHED), 'As `request-cross-margin` takes them.')
  positions!: Lots[];

  @Field(is.objectOf(Margins), 'With nothing cross-margined.') apart!: Margins;
  @Field(is.objectOf(Margins)) together!: Margins;
  @Field(is.unsignedDecimal) saving!: Decimal;
}

/** Where a cost that falls and then rises is least, from 0 to `most`. */
function cheapest(most: number, cost: (count: number) => number): number {
  let [low, high] = [0, most];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (cost(middle + 1) < cost(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** One series at a time. A mean of worst losses is convex in the lots, so each step finds its best. */
function search(available: readonly Lots[], costOf: (positions: readonly Lots[]) => number): Lots[] {
  let chosen = available.map(({ instrument }) => ({ instrument, lots: 0 }));
  for (let pass = 0, improved = true; improved && pass < MAX_PASSES; pass++) {
    improved = false;
    for (const [index, { instrument, lots }] of available.entries()) {
      const taking = (count: number): Lots[] =>
        chosen.with(index, { instrument, lots: Math.sign(lots) * count });
      const best = taking(cheapest(Math.abs(lots), (count) => costOf(taking(count))));
      if (costOf(best) < costOf(chosen)) [chosen, improved] = [best, true];
    }
  }
  return chosen.filter(({ lots }) => lots !== 0);
}

/** The account's net lots, but for those that other users have cross-margined. */
function lotsOfUser(
  state: WithSwaps,
  account: string,
  futuresAccount: string,
): { available: Lots[]; covered: Lots[] } {
  const covered =
    state.swaps.covers.get(account)?.futuresAccount === futuresAccount ? coveredLotsOf(state, account) : [];
  const elsewhere = lotsCoveredElsewhere(state, futuresAccount);
  const available = Array.from(netLotsOf(state, futuresAccount), ([instrument, net]) => {
    const own = covered.find((each) => each.instrument === instrument)?.lots ?? 0;
    const lots = net - (elsewhere.get(instrument) ?? 0) + own;
    return { instrument, lots };
  });
  return { available, covered };
}

export const crossMarginProposal = defineInquiry({
  name: 'cross-margin-proposal',
  summary: 'Which futures to margin with the swaps, and what that would save over both margins',
  input: ProposalInput,
  output: Proposal,
  roles: ['participant', 'auditor', 'regulator'],
  isAbout: ({ account }) => account,
  answer(state, { account, positions: given }, { caller }) {
    const futuresAccount = futuresAccountOf(state, account);
    if (!futuresAccount) return notAUser(account);
    if (!given && !owns(state, caller, futuresAccount)) {
      return forbidden("The futures are with another participant, so give the user's `positions`.");
    }
    const repeated = refuseIfRepeated(
      'positions',
      'instrument',
      (given ?? []).map(({ instrument }) => instrument),
    );
    if (repeated) return repeated;

    // Listed margin is that of the account as it stands, or of an empty one, with lots supposed bought and sold.
    const { available, covered } = given
      ? { available: given, covered: given }
      : lotsOfUser(state, account, futuresAccount);
    const listed = listedMargin.assessor(state, new MarginRun(state, 'what-if'));
    const risk = new SwapRisk(state);
    const swaps = risk.swapsIn(account);
    const marginsWith = (positions: readonly Lots[]): Margins => {
      const trades = [
        ...covered.map(({ instrument, lots }) => ({ instrument, units: lots })),
        ...positions.map(({ instrument, lots }) => ({ instrument, units: -lots })),
      ];
      const margins = {
        swaps: risk.marginWith(swaps, positions),
        listed: listed.marginOf(given ? '' : futuresAccount, trades)?.requirement ?? '0',
      };
      return { ...margins, total: decimal(big(margins.swaps).plus(margins.listed)) };
    };

    const apart = marginsWith([]);
    const candidates = available
      .filter(
        ({ instrument, lots }) => lots !== 0 && isCrossMarginable(state, state.listed.series.get(instrument)),
      )
      .sort((a, b) => Math.abs(b.lots) - Math.abs(a.lots))
      .slice(0, MAX_SERIES_SEARCHED);
    const positions = search(candidates, (chosen) => {
      const margins = marginsWith(chosen);
      const isAllowed = chosen.every(({ lots }) => lots === 0) || big(margins.swaps).lt(apart.swaps);
      return isAllowed ? Number(margins.total) : Infinity;
    });
    const together = marginsWith(positions);
    return {
      futuresAccount,
      positions,
      apart,
      together,
      saving: decimal(big(apart.total).minus(together.total)),
    };
  },
});
