import {
  add,
  at,
  big,
  type Decimal,
  decimal,
  entryOf,
  hasPassed,
  is,
  known,
  larger,
  putOff,
  reject,
  type Rejection,
  sumOf,
  type TokyoTime,
} from '@seisan/kernel';
import { collateralValueOf, marginCollateralOf } from '../../../house/collateral/deposits';
import { businessDaysAfter } from '../../../house/day/business-days';
import { unitsIn } from '../../../house/defaults/auctions/award';
import { auctionNamed } from '../../../house/defaults/auctions/events';
import type { Charge } from '../../../house/defaults/state';
import { planFor } from '../../../house/define';
import { requireDeposit, requirementOf } from '../../../house/margin/margin-calls';
import { houseAccountOf, participantOf } from '../../../house/membership/members';
import { notify } from '../../../house/notices';
import { defineParameter } from '../../../house/parameters/parameter';
import { isFrozen } from '../close/marking';
import type { Stage, WithJgbOtc } from '../define';
import { JGB_OTC } from '../state';
import { JgbAuctionDecided } from './events';
import { outcomesOf, unitsWon } from './outcomes';
import type { ChargeDeposit, Offer, ProvisionalAward, Verdict } from './state';

const provisionalAwardTimes = defineParameter({
  name: 'jgb-provisional-award-times',
  summary:
    'When a provisional award is notified, the excess over margin deposited, and the next day the balance',
  rule: 'JGB-14',
  source: 'rulebook',
  type: is.recordOf(['notice', 'excess', 'balance'], is.timeOfDay),
  initial: { notice: '14:00', excess: '16:00', balance: '11:00' },
});

const PURPOSE = 'special-charge';

/** A notice that is late leaves the survivors as long as one on time. */
function depositDeadline(state: WithJgbOtc, now: TokyoTime): TokyoTime {
  const { notice, excess } = provisionalAwardTimes.in(state);
  const today = state.day.businessDate;
  return putOff(at(today, excess), at(today, notice), now);
}

/**
 * JGB-14(4), 30, 31, 38: a survivor's charges are tested as a whole, against its initial and default-period margin,
 * and its excess found account by account. One that has defaulted since is asked for nothing.
 */
export function provisionalAwardFor(
  state: WithJgbOtc,
  charges: readonly Charge[],
  now: TokyoTime,
): ProvisionalAward | undefined {
  const byParticipant = new Map<string, Map<string, Decimal>>();
  for (const { service, tier, payer, amount } of charges) {
    if (service !== JGB_OTC || (tier !== 'specialCharge' && tier !== 'gainsCharge')) continue;
    if (isFrozen(state, payer)) continue;
    const accounts = entryOf(byParticipant, participantOf(state, payer).id, () => new Map<string, Decimal>());
    accounts.set(payer, add(accounts.get(payer) ?? '0', amount));
  }
  const survivors = Array.from(byParticipant, ([participant, accounts]) => {
    const beyondMargin = Array.from(accounts, ([account, charge]) =>
      big(charge).minus(marginCollateralOf(state, account)),
    );
    const periodMargin = collateralValueOf(state, houseAccountOf(participant), 'default-period');
    const deposit: ChargeDeposit = {
      earlier: requirementOf(state, houseAccountOf(participant), PURPOSE),
      charge: decimal(sumOf(accounts.values())),
      excess: decimal(larger(sumOf(beyondMargin.map((each) => larger(each, 0))).minus(periodMargin), 0)),
    };
    return { participant, deposit, isShort: sumOf(beyondMargin).gt(periodMargin) };
  });
  if (!survivors.some(({ isShort }) => isShort)) return undefined;
  const deposits = Object.fromEntries(survivors.map(({ participant, deposit }) => [participant, deposit]));
  return { heldOn: state.day.businessDate, deadline: depositDeadline(state, now), deposits };
}

function stillToDeposit(state: WithJgbOtc, { deposits }: ProvisionalAward): string[] {
  return Object.entries(deposits)
    .filter(
      ([participant, { earlier, excess }]) =>
        excess !== '0' &&
        big(collateralValueOf(state, houseAccountOf(participant), PURPOSE)).lt(add(earlier, excess)),
    )
    .map(([participant]) => participant);
}

export function refuseForDeposits(state: WithJgbOtc, provisional: ProvisionalAward): Rejection {
  const { deadline } = provisional;
  const participants = stillToDeposit(state, provisional);
  const detail = `The award is provisional until every survivor has made its deposit, by ${deadline}.`;
  return reject('deposits-outstanding', 'JGB-14', detail, { participants, deadline });
}

/** JGB-14(4)(3), (4). Nothing while there is still time. It is void too if a winner has defaulted since. */
export function provisionalVerdict(
  state: WithJgbOtc,
  offer: Offer,
  provisional: ProvisionalAward,
  now: TokyoTime,
): Verdict | undefined {
  const rerunOn = businessDaysAfter(state, provisional.heldOn, 1);
  if (stillToDeposit(state, provisional).length > 0)
    return hasPassed(provisional.deadline, now)
      ? { awarded: {}, failure: 'deposits-not-made', rerunOn }
      : undefined;
  const outcomes = outcomesOf(state, auctionNamed(state, offer.auction), offer);
  const winnerFailed = outcomes.some(({ fills }) => fills.some(({ account }) => isFrozen(state, account)));
  return winnerFailed
    ? { awarded: {}, failure: 'winner-defaulted', rerunOn }
    : { awarded: unitsWon(outcomes) };
}

export const decideProvisionalAwards: Stage = {
  name: 'decide-provisional-jgb-awards',
  plan: (state, { now }) =>
    planFor(
      state.jgbOtc.closeOuts,
      ([defaulter]) => defaulter,
      ([defaulter, { offer, provisional }]) => {
        const verdict = offer && provisional && provisionalVerdict(state, offer, provisional, now);
        return verdict ? [JgbAuctionDecided({ defaulter, auction: offer.auction, ...verdict })] : [];
      },
    ),
};

/** JGB-14(4)(1), (2): each survivor learns what it would win and pay, and nothing of the others. */
export const noticeProvisionalAward: Stage<{ readonly auction: string }> = {
  name: 'notice-provisional-jgb-award',
  plan(state, _context, { auction: id }) {
    const auction = auctionNamed(state, id);
    const { offer, provisional, verdict } = known(
      state.jgbOtc.closeOuts.get(auction.defaulter),
      'a close-out',
    );
    if (!offer || !provisional || verdict) return { units: [], run: () => [] };
    const outcomes = outcomesOf(state, auction, offer);
    const deposits = new Map(Object.entries(provisional.deposits));
    const { deadline } = provisional;
    return {
      units: new Set([...auction.bidders, ...deposits.keys()]),
      run(survivor) {
        const { earlier = '0', charge = '0', excess = '0' } = deposits.get(survivor) ?? {};
        const wouldWin = outcomes.flatMap(({ lot, fills }) => {
          const units = unitsIn(fills.filter(({ participant }) => participant === survivor));
          return units > 0 ? `${lot.lot} ${units}` : [];
        });
        const text = `The award in auction ${id} is provisional. It would charge you ¥${charge}, of which ¥${excess} is to be deposited by ${deadline}.`;
        const figures = { auction: id, wouldWin, charge, excess, deadline };
        return [
          ...notify([survivor], { kind: 'provisional-award', rule: 'JGB-14', text, figures }),
          ...(excess === '0'
            ? []
            : requireDeposit(state, houseAccountOf(survivor), PURPOSE, add(earlier, excess), { deadline })),
        ];
      },
    };
  },
};

/** JGB-30(2), 31(2): an award that stands calls for the whole charge. One that is void frees what was deposited. */
export const settleChargeDeposits: Stage = {
  name: 'settle-jgb-charge-deposits',
  plan: (state) =>
    planFor(
      [...state.jgbOtc.closeOuts].flatMap(([defaulter, { provisional, verdict }]) =>
        provisional && verdict
          ? Object.entries(provisional.deposits).map(([survivor, deposit]) => ({
              defaulter,
              survivor,
              change: big(verdict.failure ? 0 : deposit.charge).minus(deposit.excess),
              dueOn: businessDaysAfter(state, provisional.heldOn, 1),
            }))
          : [],
      ),
      ({ defaulter, survivor }) => `${defaulter} ${survivor}`,
      ({ survivor, change, dueOn }) => {
        if (change.eq(0)) return [];
        const house = houseAccountOf(survivor);
        const requirement = decimal(larger(change.plus(requirementOf(state, house, PURPOSE)), 0));
        const deadline = at(dueOn, provisionalAwardTimes.in(state).balance);
        return requireDeposit(state, house, PURPOSE, requirement, { deadline });
      },
    ),
};
