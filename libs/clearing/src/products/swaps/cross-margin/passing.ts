import {
  type Decimal,
  decimal,
  type DomainEvent,
  Field,
  is,
  known,
  type Posting,
  type Subject,
} from '@seisan/kernel';
import { businessDaysAfter } from '../../../house/day/business-days';
import { participantOf } from '../../../house/membership/members';
import { defineParameter } from '../../../house/parameters/parameter';
import { carryContractValue } from '../../listed/consideration';
import { lotsPosting } from '../../listed/positions';
import { seriesOf, valueOf } from '../../listed/series';
import { defineEvent, type Stage, type WithSwaps } from '../define';
import type { Cover, PassedFutures } from '../state';
import { coveredLotsOf } from './covered-lots';
import { recorded } from './recording';
import { answered } from './requests';

class PortingTerms {
  @Field(is.integer(0, 30), 'Business days after the futures pass.') days!: number;
  @Field(is.integer(0, 30), 'The most to which that can be extended.') longestDays!: number;
  @Field(is.timeOfDay, 'By when the swaps that are left must be covered without the futures.')
  marginBy!: string;
}

export const futuresPorting = defineParameter<PortingTerms>({
  name: 'cross-margin-porting',
  summary: 'How long futures that have passed to a swap account can be ported. Only `days` is our own',
  rule: 'IRS-94-3',
  source: 'seisan',
  type: is.objectOf(PortingTerms),
  initial: { days: 2, longestDays: 6, marginBy: '16:00' },
});

/** Lots that change accounts as if traded at `price`, so the next close moves all variation since then with them. */
export type MovedLots = PassedFutures['positions'][number] & { readonly contractValue: Decimal };

export function valued(state: WithSwaps, positions: PassedFutures['positions']): MovedLots[] {
  return positions.map((each) => ({
    ...each,
    contractValue: decimal(valueOf(seriesOf(state, each.instrument), each.price, each.lots)),
  }));
}

export function movePostings(from: string, to: string, positions: readonly MovedLots[]): Posting[] {
  return (from === to ? [] : positions).flatMap(({ instrument, lots }) => {
    const side = lots > 0 ? 'buy' : 'sell';
    return [
      lotsPosting(from, instrument, side, -Math.abs(lots)),
      lotsPosting(to, instrument, side, Math.abs(lots)),
    ];
  });
}

export function carry(state: WithSwaps, from: string, to: string, positions: readonly MovedLots[]): void {
  for (const moved of positions) carryContractValue(state, moved, to, from);
}

export const CrossMarginedFuturesPassed = defineEvent<PassedFutures & { positions: readonly MovedLots[] }>({
  type: 'CrossMarginedFuturesPassed',
  summary: 'A default passed cross-margined futures to the swap account.',
  subjects: ({ account, from }): Subject[] => [`account:${account}`, `account:${from}`],
  evolve(state, passed) {
    const { account, from, positions } = passed;
    carry(state, from, account, positions);
    state.swaps.passedFutures.set(account, passed);
    const prices = Object.fromEntries(positions.map(({ instrument, price }) => [instrument, price]));
    const lots = positions.map(({ instrument, lots }) => ({ instrument, lots }));
    state.swaps.covers.set(account, { account, futuresAccount: account, positions: lots, prices });
  },
});

function pass(state: WithSwaps, account: string): DomainEvent[] {
  const cover = known(state.swaps.covers.get(account), 'a cover');
  const lots = coveredLotsOf(state, account);
  if (lots.length === 0) return [recorded(state, cover, [])];
  const date = state.day.businessDate;
  const portBy = businessDaysAfter(state, date, futuresPorting.in(state).days);
  const positions = valued(
    state,
    lots.map((each) => ({ ...each, price: known(cover.prices[each.instrument], 'a price') })),
  );
  const from = cover.futuresAccount;
  return [
    CrossMarginedFuturesPassed(
      { account, from, date, portBy, positions },
      movePostings(from, account, positions),
    ),
  ];
}

/** IRS-84-5, SEC-73-15-4: when either clearer defaults, the futures become the swap account's own. */
export const passCrossMarginedFutures: Stage<{ readonly participant: string }> = {
  name: 'pass-cross-margined-futures',
  plan(state, _context, { participant }) {
    const { covers, coverRequests, passedFutures } = state.swaps;
    const isHit = (cover: Cover | undefined): cover is Cover =>
      cover !== undefined &&
      [cover.account, cover.futuresAccount].some((each) => participantOf(state, each).id === participant);
    return {
      units: new Set([...covers.keys(), ...coverRequests.keys()]),
      run(account) {
        const request = coverRequests.get(account);
        const passes = isHit(covers.get(account)) && !passedFutures.has(account);
        return [
          ...(request && (passes || isHit(request)) ? [answered(state, request, 'lapsed')] : []),
          ...(passes ? pass(state, account) : []),
        ];
      },
    };
  },
};
