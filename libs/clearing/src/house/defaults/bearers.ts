import {
  big,
  type Decimal,
  decimal,
  entryOf,
  floor,
  is,
  type IsoDate,
  larger,
  type Numeric,
  proRata,
  sumOf,
  truncate,
} from '@seisan/kernel';
import { businessDaysAfter } from '../day/business-days';
import { fundRequirementOf } from '../funds/requirements';
import { FUND_TERMS } from '../funds/terms';
import { houseAccountOf, participantNamed, participantOf } from '../membership/members';
import { defineParameter } from '../parameters/parameter';
import {
  FUND_QUALIFICATIONS,
  fundsBehind,
  isQualificationFund,
  type Service,
  type WaterfallName,
  WATERFALLS,
} from '../services';
import type { HouseState } from '../state';
import { periodOf } from './case';
import { chargedIn, type ChargeTotals } from './charges';
import { gainsIn } from './gains';
import { partyOf } from './payers';
import type { AuctionConduct, DefaultCase } from './state';
import type { Bearer } from './waterfall/means';

export const specialChargeCap = defineParameter<Decimal>({
  name: 'listed-special-charge-cap',
  summary:
    "Under the present waterfall: the most that a period's special charges come to, as a multiple of the fund",
  rule: 'SEC-79',
  source: 'seisan',
  type: is.decimalBetween('0', '100'),
  initial: '3',
});

/** Yen: a fund requirement on the day before a default period. */
export function requirementBefore(
  state: HouseState,
  periodFrom: IsoDate,
  participant: string,
  name: WaterfallName,
): Decimal {
  const before = businessDaysAfter(state, periodFrom, -1);
  return decimal(sumOf(fundsBehind(name).map((fund) => fundRequirementOf(state, participant, fund, before))));
}

/** COM-27: what stands behind several services is divided by their losses. */
export function partFor(service: Service, amount: Numeric, losses: ReadonlyMap<Service, Big>): Big {
  return proRata(larger(floor(amount), 0), losses).get(service) ?? big(0);
}

/** What a survivor has at stake in one service. */
interface Stake {
  readonly fund: Numeric;
  /** The key to its special charge, and the measure of that charge's cap. */
  readonly requirement: Numeric;
  /** The losses that it stands behind. */
  readonly losses: ReadonlyMap<Service, Big>;
  /** What other defaults of the period have taken of it. */
  readonly taken: ChargeTotals;
}

/** The survivors behind one waterfall of one case, with whatever the other defaults of its period have used up. */
export class Bearers {
  private readonly periodFrom: IsoDate;
  private readonly others: readonly DefaultCase[];
  private readonly inPeriod: readonly DefaultCase[];
  private readonly taken = new Map<Service | undefined, ChargeTotals>();
  private readonly trustTrades: ReadonlyMap<string, Decimal>;
  /** JGB-38: by netting account, its margin. A trust account that has never been used is not one. */
  private readonly margins: ReadonlyMap<string, Decimal>;
  private readonly gains: ReadonlyMap<string, Big>;
  private readonly gainsTaken: (bearer: string) => Big;

  constructor(
    private readonly state: HouseState,
    private readonly own: DefaultCase,
    private readonly name: WaterfallName,
    private readonly losses: ReadonlyMap<Service, Big>,
  ) {
    this.periodFrom = periodOf(own, name) ?? own.declaredOn;
    this.others = [...state.defaults.cases.values()].filter(({ defaulter }) => defaulter !== own.defaulter);
    this.inPeriod = this.others.filter((other) => periodOf(other, name) === this.periodFrom);
    const { byNettingAccount } = WATERFALLS[name];
    const margins = new Map(byNettingAccount ? Object.entries(own.nettingAccounts) : []);
    this.trustTrades = new Map(
      Object.entries((byNettingAccount && own.originalTrades?.trustAccounts) || {}).filter(
        ([account, trades]) => trades !== '0' || margins.has(account),
      ),
    );
    this.margins = new Map([...Array.from(this.trustTrades.keys(), (id) => [id, '0'] as const), ...margins]);
    const bearerOf = (account: string): string =>
      this.margins.has(account) ? account : houseAccountOf(participantOf(state, account).id);
    this.gains = gainsIn(state, own, name, bearerOf);
    // A yen of gains is taken once. Another default is taken to have charged those of its other days first.
    const elsewhere = this.others.map((other) => ({
      charged: chargedIn([other], name),
      apart: gainsIn(state, other, name, bearerOf, own),
    }));
    this.gainsTaken = (id) =>
      sumOf(
        elsewhere.map(({ charged, apart }) =>
          larger(charged('gainsCharge', id).minus(larger(apart.get(id) ?? 0, 0)), 0),
        ),
      );
  }

  in(service: Service): Bearer[] {
    const missed = this.missedBids(service);
    return (this.own.survivors[service] ?? [])
      .filter((participant) => this.stillBears(participant))
      .flatMap((participant) => this.bearersOf(participant, service, missed));
  }

  /**
   * SEC-79(1): all who were not in default on the day, whatever has become of them since. One that failed on that same
   * day, or in the same commodity period (COM-26), is left out unless it had been charged by then.
   */
  private stillBears(participant: string): boolean {
    const its = this.others.find(({ defaulter }) => defaulter === participant);
    const isExcused =
      its &&
      (its.declaredOn <= this.own.declaredOn ||
        (WATERFALLS[this.name].excusesPeriodDefaulters && this.inPeriod.includes(its)));
    return (
      !isExcused ||
      [...this.own.charges.values()].some(({ payer }) => partyOf(this.state, payer) === participant)
    );
  }

  private stakeOf(participant: string, service: Service): Stake {
    const { state, own, name, periodFrom } = this;
    const takenIn = (only?: Service): ChargeTotals =>
      entryOf(this.taken, only, () => chargedIn(this.inPeriod, name, only));
    const behind = (includes: (each: Service) => boolean | undefined): Map<Service, Big> =>
      new Map([...this.losses].filter(([each]) => includes(each)));
    const isIn = (each: Service): boolean | undefined => own.survivors[each]?.includes(participant);
    const pooled = requirementBefore(state, periodFrom, participant, name);
    if (!WATERFALLS[name].present)
      return { fund: pooled, requirement: pooled, losses: behind(isIn), taken: takenIn() };

    // One that has no requirement, as in cash products under the 2011 rules, counts as owing the minimum.
    const { minimum } = FUND_TERMS[WATERFALLS[name].fund].in(state);
    if (own.edition !== 'present' || !isQualificationFund(service))
      return { fund: 0, requirement: larger(pooled, minimum), losses: behind(isIn), taken: takenIn() };
    const before = businessDaysAfter(state, periodFrom, -1);
    const { fund: former } = WATERFALLS[name];
    const shared = fundRequirementOf(state, participant, former, before);
    // Until a close has sized the qualifications' own funds, the one that they replace is divided among them.
    if (shared !== '0' && FUND_QUALIFICATIONS[former].includes(service)) {
      const losses = behind((each) => isIn(each) && FUND_QUALIFICATIONS[former].includes(each));
      return { fund: shared, requirement: shared, losses, taken: takenIn() };
    }
    const fund = fundRequirementOf(state, participant, service, before);
    return {
      fund,
      requirement: fund === '0' ? minimum : fund,
      losses: behind((each) => each === service),
      taken: takenIn(service),
    };
  }

  /** With no margin to go by, all of its fund is its house account's. */
  private keyOf(participant: string): Map<string, Numeric> {
    const house = houseAccountOf(participant);
    const accounts = participantNamed(this.state, participant).accounts.filter((id) => this.margins.has(id));
    const key = new Map<string, Numeric>([
      [house, 0],
      ...accounts.map((id) => [id, this.margins.get(id) ?? 0] as const),
    ]);
    return sumOf(key.values()).gt(0) ? key : key.set(house, 1);
  }

  private bearersOf(participant: string, service: Service, missed: readonly string[]): Bearer[] {
    const { state, own, name } = this;
    const { taken, losses, ...stake } = this.stakeOf(participant, service);
    const key = this.keyOf(participant);
    const funds = proRata(stake.fund, key);
    const cap =
      own.edition === 'present' && WATERFALLS[name].present ? specialChargeCap.in(state, own.declaredOn) : 1;
    const later =
      WATERFALLS[name].holdsFund && this.others.find(({ defaulter }) => defaulter === participant);
    const secured = later ? proRata(later.securedCharges?.[own.defaulter] ?? 0, key) : undefined;
    const auctions = own.auctions.filter((each) => each.service === service);

    return Array.from(proRata(stake.requirement, key), ([id, requirement]): Bearer => {
      const isIt = (named: string): boolean => named === id || named === participant;
      const wonIn = (some: readonly AuctionConduct[]): Big =>
        sumOf(
          some
            .flatMap(({ wonShares }) => Object.entries(wonShares))
            .map(([winner, share]) => (isIt(winner) ? share : 0)),
        );
      const gains = big(this.gains.get(id) ?? 0);
      const trustTrades = this.trustTrades.get(id);
      return {
        id,
        requirement,
        fundLeft: partFor(service, big(funds.get(id) ?? 0).minus(taken('fund', id)), losses),
        chargeLeft: partFor(service, requirement.times(cap).minus(taken('specialCharge', id)), losses),
        gains: larger(gains, 0),
        gainsLeft: partFor(service, gains.minus(this.gainsTaken(id)), losses),
        secured: secured?.get(id),
        missedBid: missed.some(isIt),
        winner: wonIn(auctions).gt(0),
        subordinated: truncate(requirement.times(wonIn(auctions))),
        subordinatedInStageTwo: truncate(
          requirement.times(wonIn(auctions.filter((each) => each.secondStage))),
        ),
        trustTrades: trustTrades === undefined ? undefined : big(trustTrades),
      };
    });
  }

  /**
   * JGB-25(1)a: in this default's auctions, or in any other of the period that was held by the day of its last,
   * whichever firm failed first. With no auction of its own, that is the day on which its loss was fixed.
   */
  private missedBids(service: Service): string[] {
    const today = this.state.day.businessDate;
    const its = this.own.auctions.filter((each) => each.service === service);
    const last = its.at(-1);
    const until = (last ? last.heldOn : this.own.finalOn) ?? today;
    const others = this.inPeriod
      .flatMap(({ auctions }) => auctions)
      .filter((each) => each.service === service && (each.heldOn ?? today) <= until);
    return [...its, ...others].flatMap(({ missedBid }) => missedBid);
  }
}
