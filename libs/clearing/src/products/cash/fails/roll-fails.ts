import {
  big,
  decimal,
  type DomainEvent,
  is,
  type IsoDate,
  known,
  move,
  type Place,
  proRata,
  roundTogether,
  type StagePlan,
  sumOf,
  truncate,
} from '@seisan/kernel';
import type Big from 'big.js';
import { BOOKS, TRANSIT, YEN } from '../../../house/books/chart';
import { businessDaysBetween, nextBusinessDay } from '../../../house/day/business-days';
import { forLatest, planInGroups } from '../../../house/day/plans';
import { houseAccountOf, participantOf } from '../../../house/membership/members';
import { notify } from '../../../house/notices';
import { passOn } from '../../../house/open-business/entitlements';
import { defineParameter } from '../../../house/parameters/parameter';
import { incomeBetween } from '../../../house/securities/distributions';
import { marketValue } from '../../../house/securities/terms';
import { reduceBy } from '../../../house/settlement/events';
import { openSecurities } from '../../../house/settlement/open-instructions';
import { placeOf } from '../../../house/settlement/state';
import type { WithCash } from '../define';
import { dvpInstructionId, dvpValue, issueOf, unmet } from '../dvp/day';
import { isNoFailDay } from '../issue-calendar';
import { isCouponDay, settlementDayAfter } from '../issues';
import { accountsFailing } from '../netted-accounts';
import { obligationBook } from '../obligations';
import type { DvpDay, Fail } from '../state';
import { agesOfUnmet, directionOf, failOf } from './ageing';
import { ageOf, FailEnded, FailRolled, reviseFail } from './events';
import { combined, partsOf, signedQuantity } from './parts';

const failCharge = defineParameter({
  name: 'fail-charge',
  summary: 'Yen that a failing seller pays to the waiting buyers, for each ¥100 and business day',
  rule: 'SEC-62',
  source: 'seisan',
  type: is.decimalBetween('0', '100'),
  initial: '0.04',
});

/** One participant's part in an issue's fails. Every figure is positive for a receiver and negative for a deliverer. */
interface Shortfall {
  readonly day: DvpDay;
  readonly instrument: string;
  readonly participant: string;
  readonly rolledTo: IsoDate;
  readonly quantity: number;
  readonly excluded: Big;
  readonly carried: Big;
  readonly charge: Big;
}

/** Each deliverer's is truncated, and their sum is shared by the quantities waited for. */
function chargesFor(
  state: WithCash,
  quantities: ReadonlyMap<string, number>,
  values: ReadonlyMap<string, Big>,
  days: number,
): Map<string, Big> {
  const rate = big(failCharge.in(state)).times('0.01').times(days);
  const paid = [...quantities]
    .filter(([, quantity]) => quantity < 0)
    .map(([deliverer]): [string, Big] => [deliverer, truncate(rate.times(values.get(deliverer) ?? 0))]);
  const waiting = new Map([...quantities].filter(([, quantity]) => quantity > 0));
  return new Map([...paid, ...proRata(sumOf(paid.map(([, charge]) => charge)).abs(), waiting)]);
}

/** By participant. */
function shortfallsIn(state: WithCash, day: DvpDay, instrument: string): Map<string, Shortfall> {
  const issue = issueOf(day, instrument);
  const quantities = new Map(
    Array.from(issue.claims, ([participant, claim]) => [participant, unmet(claim)] as const).filter(
      ([, quantity]) => quantity !== 0,
    ),
  );

  const security = known(state.securities.get(instrument), instrument);
  const rolledTo = settlementDayAfter(state, security, 1);
  // Whole yen that sum to zero, so that the clearing house is flat today and on the day they roll to.
  const valued = (valueOf: (quantity: number) => Big): Map<string, Big> =>
    roundTogether(
      new Map(Array.from(quantities, ([participant, quantity]) => [participant, valueOf(quantity)])),
    );
  const excluded = valued((quantity) => dvpValue(issue, quantity));
  // SEC-50(2): into a coupon day no interest is carried, since the deliverer is paid it by the issuer.
  const carried = isCouponDay(state, security, rolledTo)
    ? valued((quantity) => marketValue(security, issue.price, quantity))
    : excluded;
  const days = businessDaysBetween(state, state.day.businessDate, rolledTo);
  const charges = chargesFor(state, quantities, excluded, days);

  return new Map(
    Array.from(quantities, ([participant, quantity]) => [
      participant,
      {
        day,
        instrument,
        participant,
        rolledTo,
        quantity,
        excluded: known(excluded.get(participant), participant),
        carried: known(carried.get(participant), participant),
        charge: known(charges.get(participant), participant),
      },
    ]),
  );
}

/** A convertible's coupon is not among them, since SEC-50(2) takes its interest off the money instead. */
function dividendsMissed(state: WithCash, day: DvpDay, fail: Fail): DomainEvent[] {
  const { instrument, rolledTo } = fail;
  const dividends = incomeBetween(state, instrument, state.day.businessDate, rolledTo).filter(
    ({ kind }) => kind === 'dividend',
  );
  return dividends.flatMap((dividend) =>
    [...partsOf(fail)].flatMap(([account, part]) =>
      passOn(state, dividend, {
        // The instruction itself may have a claim too, for what is allotted and not yet released.
        source: `FAIL-${dvpInstructionId(day, account, instrument)}`,
        participant: participantOf(state, account).id,
        account,
        service: 'cash',
        quantity: String(Math.sign(signedQuantity(fail)) * part),
      }),
    ),
  );
}

/** A fail is the participant's own, whichever account traded, so it is carried in the house account. */
function roll(state: WithCash, shortfall: Shortfall): DomainEvent[] {
  const { day, instrument, participant, rolledTo, quantity, excluded, carried, charge } = shortfall;
  const id = dvpInstructionId(day, participant, instrument);
  const open = known(openSecurities(state, id), id);
  const house = houseAccountOf(participant);
  const later: Place = [obligationBook('dvp', rolledTo), house];
  const claim = known(issueOf(day, instrument).claims.get(participant), participant);
  const ages = agesOfUnmet(state, day.date, instrument, participant, claim);
  const onNoFailDay = isNoFailDay(state, instrument, state.day.businessDate);
  const size = Math.abs(quantity);

  const fail: Fail = {
    participant,
    instrument,
    direction: directionOf(quantity),
    quantity: size,
    value: decimal(carried.abs()),
    ages,
    rolledTo,
    accounts: accountsFailing(state, day.date, shortfall, claim),
  };
  const figures = {
    excluded: decimal(excluded.abs()),
    charge: decimal(charge.abs()),
    age: ageOf(state, fail),
  };
  // After a postponement, another day's fail may have been rolled to the same day.
  const earlier = failOf(state, instrument, participant);
  const events = [
    reduceBy(open, size, move(String(quantity), instrument, placeOf(open), later)),
    FailRolled({ date: day.date, ...fail, ...figures, onNoFailDay }, [
      ...move(decimal(carried), YEN, later, [BOOKS.due, participant]),
      ...move(decimal(excluded.minus(carried)), YEN, TRANSIT, [BOOKS.due, participant]),
      ...move(decimal(charge), YEN, TRANSIT, [obligationBook('non-dvp', nextBusinessDay(state)), house]),
    ]),
    ...(earlier?.rolledTo === rolledTo ? [reviseFail(state, fail, combined(earlier, fail))] : []),
    ...dividendsMissed(state, day, fail),
  ];
  if (!onNoFailDay || quantity > 0) return events;
  const text = `${size} of ${instrument} failed on a day when no delivery may fail.`;
  const told = { instrument, quantity: size };
  return [
    ...events,
    ...notify([participant], { kind: 'fail-on-no-fail-day', rule: 'SEC-62-2', text, figures: told }),
  ];
}

/** SEC-62: what was not delivered, and its money at today's DVP price, are netted again on the next day. */
export function planFailRolls(state: WithCash, days: readonly DvpDay[]): StagePlan {
  const shortfallsOf = forLatest(({ day, instrument }: { day: DvpDay; instrument: string }) =>
    shortfallsIn(state, day, instrument),
  );
  return planInGroups(
    days.flatMap((day) =>
      Array.from(day.issues, ([instrument, { claims }]) => {
        const issue = { day, instrument };
        const members: string[] = [];
        claims.forEach((claim, participant) => unmet(claim) !== 0 && members.push(participant));
        return {
          name: `${day.date} ${instrument}`,
          members: members.sort(),
          run: (participant: string) => roll(state, known(shortfallsOf(issue).get(participant), participant)),
        };
      }),
    ),
  );
}

/** Those that were due again today and have not been rolled again. */
export function planFailEndings(state: WithCash, days: readonly DvpDay[]): StagePlan {
  const isPostponed = (date: IsoDate): boolean =>
    state.cash.dvpDays.get(date)?.cutOff === false && !days.some((day) => day.date === date);
  return planInGroups(
    Array.from(state.cash.fails, ([instrument, fails]) => ({
      name: instrument,
      members: [...fails.values()]
        .filter(({ rolledTo }) => rolledTo <= state.day.businessDate && !isPostponed(rolledTo))
        .map(({ participant }) => participant)
        .sort(),
      run: (participant: string) => [FailEnded({ instrument, participant })],
    })),
  );
}
