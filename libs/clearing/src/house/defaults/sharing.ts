import {
  big,
  type Decimal,
  decimal,
  entryOf,
  floor,
  larger,
  type Numeric,
  proRata,
  smaller,
  sumOf,
  truncate,
} from '@seisan/kernel';
import type Big from 'big.js';
import { CCP } from '../books/chart';
import { businessDaysAfter } from '../day/business-days';
import { fundRequirementOf } from '../funds/requirements';
import { FUND_TERMS } from '../funds/terms';
import { houseAccountOf, participantOf } from '../membership/members';
import { type Service, SERVICES, type Tier, WATERFALL_OF, type WaterfallName, WATERFALLS } from '../services';
import type { HouseState } from '../state';
import { leftIn, RESERVES } from './reserves';
import type { AuctionConduct, ByService, Charge, DefaultCase } from './state';
import { allocate } from './waterfall/allocator';
import type { Bearer, Means } from './waterfall/means';
import { waterfallFor } from './waterfall/waterfalls';

export function chargeKey({ service, tier, payer }: Omit<Charge, 'amount'>): string {
  return `${service} ${tier} ${payer}`;
}

/** Yen: a fund requirement on the day before a default period. */
export function requirementBefore(
  state: HouseState,
  periodFrom: string,
  participant: string,
  name: WaterfallName,
): Decimal {
  return fundRequirementOf(
    state,
    participant,
    WATERFALLS[name].fund,
    businessDaysAfter(state, periodFrom, -1),
  );
}

/** What some cases have charged in one waterfall, for any tier and payer. */
export function chargedIn(
  cases: readonly DefaultCase[],
  name: WaterfallName,
): (tier: Tier, payer: string) => Big {
  const totals = new Map<string, Big>();
  for (const { service, tier, payer, amount } of cases.flatMap(({ charges }) => [...charges.values()])) {
    const key = `${tier} ${payer}`;
    if (WATERFALL_OF[service] === name) totals.set(key, big(amount).plus(totals.get(key) ?? 0));
  }
  return (tier, payer) => totals.get(`${tier} ${payer}`) ?? big(0);
}

/** One waterfall of one case, with whatever the other defaults of its period have used up. */
class Sharing {
  private readonly inPeriod: readonly DefaultCase[];
  private readonly chargedHere: ReturnType<typeof chargedIn>;
  private readonly chargedElsewhere: ReturnType<typeof chargedIn>;
  private readonly nettingAccounts = new Map<string, Map<string, Numeric>>();
  private readonly trustTrades: ReadonlyMap<string, Decimal>;
  private readonly gains = new Map<string, Big>();

  constructor(
    private readonly state: HouseState,
    private readonly own: DefaultCase,
    private readonly name: WaterfallName,
    private readonly losses: ReadonlyMap<Service, Big>,
    private readonly others: readonly DefaultCase[],
  ) {
    this.inPeriod = others.filter(({ periodFrom }) => periodFrom === own.periodFrom);
    this.chargedHere = chargedIn([own], name);
    this.chargedElsewhere = chargedIn(this.inPeriod, name);
    this.trustTrades = new Map(Object.entries(own.originalTrades?.trustAccounts ?? {}));
    const trust = Array.from(this.trustTrades.keys(), (id) => [id, '0'] as const);
    const netting = new Map(
      WATERFALLS[name].byNettingAccount ? [...trust, ...Object.entries(own.nettingAccounts)] : [],
    );
    for (const [account, margin] of netting) {
      entryOf(this.nettingAccounts, participantOf(state, account).id, () => new Map()).set(account, margin);
    }
    for (const [account, gain] of own.gains.get(name) ?? []) {
      const bearer = netting.has(account) ? account : houseAccountOf(participantOf(state, account).id);
      this.gains.set(bearer, big(gain).plus(this.gains.get(bearer) ?? 0));
    }
  }

  meansFor(service: Service): Means {
    const { state, own, name } = this;
    const reserves = Object.entries(RESERVES[name]).map(([tier, reserve]) => {
      const left = leftIn(state, reserve).plus(this.chargedHere(tier as Tier, CCP));
      return [tier, this.partFor(service, smaller(left, reserve.in(state)), () => true)] as const;
    });
    const outside = Array.from(own.outsideCover, ([tier, amounts]) => [tier, amounts[service] ?? 0] as const);
    return {
      held: Object.fromEntries<Numeric>([...reserves, ...outside]),
      bearers: (own.survivors[service] ?? [])
        .filter((participant) => this.stillBears(participant))
        .flatMap((participant) => this.bearersOf(participant, service)),
      allTrades: own.originalTrades && big(own.originalTrades.total),
      crossMargin: WATERFALLS[name].tiers.includes('crossMarginCharge')
        ? this.crossMargin(service)
        : undefined,
    };
  }

  /** One that has itself defaulted since is left out, unless it had been charged by then. */
  private stillBears(participant: string): boolean {
    if (!this.others.some(({ defaulter }) => defaulter === participant)) return true;
    const isIts = ({ payer }: Charge): boolean =>
      payer !== CCP && participantOf(this.state, payer).id === participant;
    return [...this.own.charges.values()].some(isIts);
  }

  /** COM-27: what stands behind several services is divided by their losses. */
  private partFor(service: Service, amount: Numeric, standsBehind: (service: Service) => boolean): Big {
    const losses = new Map([...this.losses].filter(([each]) => standsBehind(each)));
    return proRata(larger(floor(amount), 0), losses).get(service) ?? big(0);
  }

  private bearersOf(participant: string, service: Service): Bearer[] {
    const { state, own, name } = this;
    // No fund stands behind cash trades, so those who clear nothing else count as owing the minimum.
    const least = name === 'securities' ? FUND_TERMS.listed.in(state).minimum : 0;
    const whole = larger(requirementBefore(state, own.periodFrom, participant, name), least);
    const accounts = this.nettingAccounts.get(participant) ?? new Map([[houseAccountOf(participant), 1]]);
    const key = sumOf(accounts.values()).gt(0)
      ? accounts
      : new Map([...accounts.keys()].map((id) => [id, 1]));
    const part = (amount: Numeric): Big =>
      this.partFor(service, amount, (each) => own.survivors[each]?.includes(participant) ?? false);

    return Array.from(proRata(whole, key), ([id, requirement]): Bearer => {
      const left = (cap: Numeric, tier: Tier): Big => part(big(cap).minus(this.chargedElsewhere(tier, id)));
      const wonIn = (auctions: readonly AuctionConduct[]): Big =>
        sumOf(
          auctions
            .flatMap(({ wonShares }) => Object.entries(wonShares))
            .map(([winner, share]) => (winner === id || winner === participant ? share : 0)),
        );
      const auctions = own.auctions.filter((each) => each.service === service);
      const trustTrades = this.trustTrades.get(id);
      return {
        id,
        requirement,
        fundLeft: left(requirement, 'fund'),
        chargeLeft: left(requirement, 'specialCharge'),
        gains: left(this.gains.get(id) ?? 0, 'gainsCharge'),
        missedBid: this.missedBids(service).some((each) => each === id || each === participant),
        winner: wonIn(auctions).gt(0),
        subordinated: truncate(requirement.times(wonIn(auctions))),
        subordinatedInStageTwo: truncate(
          requirement.times(wonIn(auctions.filter((each) => each.secondStage))),
        ),
        trustTrades:
          WATERFALLS[name].byNettingAccount && trustTrades !== undefined ? big(trustTrades) : undefined,
      };
    });
  }

  /** JGB-25(1)a: in this default's auctions, or in those of an earlier one of the period. */
  private missedBids(service: Service): string[] {
    const earlier = this.inPeriod.filter(({ declaredOn }) => declaredOn <= this.own.declaredOn);
    return [this.own, ...earlier]
      .flatMap(({ auctions }) => auctions)
      .flatMap((auction) => (auction.service === service ? auction.missedBid : []));
  }

  private crossMargin(service: Service): Means['crossMargin'] {
    const parts = new Map<string, Big>();
    for (const [swapAccount, loss] of Object.entries(this.own.crossMarginLosses)) {
      const requester = houseAccountOf(
        participantOf(this.state, this.own.crossMargined[swapAccount] ?? swapAccount).id,
      );
      parts.set(requester, big(loss).plus(parts.get(requester) ?? 0));
    }
    return { loss: this.losses.get(service) ?? big(0), parts };
  }
}

export interface SharedLoss {
  readonly charges: readonly Charge[];
  readonly uncovered: ByService;
}

/**
 * What each tier bears of a case's losses, these being what the defaulter's own resources left. It is the whole
 * of each share, whatever the case has charged already.
 */
export function shareLosses(state: HouseState, own: DefaultCase, losses: ByService): SharedLoss {
  const others = [...state.defaults.cases.values()].filter(({ defaulter }) => defaulter !== own.defaulter);
  const byWaterfall = new Map<WaterfallName, Map<Service, Big>>();
  for (const service of SERVICES) {
    const loss = big(losses[service] ?? 0);
    if (loss.gt(0)) entryOf(byWaterfall, WATERFALL_OF[service], () => new Map()).set(service, loss);
  }
  const charges: Charge[] = [];
  const uncovered: Partial<Record<Service, Decimal>> = {};
  for (const [name, its] of byWaterfall) {
    const sharing = new Sharing(state, own, name, its, others);
    for (const [service, loss] of its) {
      const allocation = allocate(waterfallFor(name, own.declaredOn), sharing.meansFor(service), loss);
      for (const [tier, shares] of allocation.tiers) {
        for (const [payer, share] of shares) charges.push({ service, tier, payer, amount: decimal(share) });
      }
      if (allocation.uncovered.gt(0)) uncovered[service] = decimal(allocation.uncovered);
    }
  }
  return { charges, uncovered };
}
