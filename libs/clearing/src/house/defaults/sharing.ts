import { big, type Decimal, decimal, entryOf, type Numeric, smaller } from '@seisan/kernel';
import { CCP } from '../books/chart';
import { houseAccountOf, participantOf } from '../membership/members';
import {
  FUND_QUALIFICATIONS,
  type Service,
  SERVICES,
  type Tier,
  TIERS,
  WATERFALL_OF,
  type WaterfallName,
  WATERFALLS,
} from '../services';
import type { HouseState } from '../state';
import { Bearers, partFor } from './bearers';
import { chargedIn, chargeKey, isShareOfLoss, outstandingIn, repaidIn, totalIn } from './charges';
import { leftIn, RESERVES } from './reserves';
import type { ByService, Charge, DefaultCase } from './state';
import { allocate, type Step, type Waterfall } from './waterfall/allocator';
import { type Means, only } from './waterfall/means';
import { gainsCharge, waterfallFor } from './waterfall/waterfalls';

export interface SharedLoss {
  readonly charges: readonly Charge[];
  readonly uncovered: ByService;
}

function crossMarginIn(state: HouseState, own: DefaultCase, loss: Big): Means['crossMargin'] {
  const parts = new Map<string, Big>();
  for (const [swapAccount, part] of Object.entries(own.crossMarginLosses)) {
    const requester = houseAccountOf(participantOf(state, own.crossMargined[swapAccount] ?? swapAccount).id);
    parts.set(requester, big(part).plus(parts.get(requester) ?? 0));
  }
  return { loss, parts };
}

/** All that stands behind each service of one waterfall. A case can draw again what it has drawn, but no more than a reserve's size. */
function meansIn(
  state: HouseState,
  own: DefaultCase,
  name: WaterfallName,
  losses: ReadonlyMap<Service, Big>,
): (service: Service) => Means {
  const bearers = new Bearers(state, own, name, losses);
  const drawn = chargedIn([{ charges: outstandingIn(own) }], name);
  return (service) => {
    const reserves = Object.entries(RESERVES[name]).map(([tier, reserve]) => {
      const left = leftIn(state, reserve).plus(drawn(tier as Tier, CCP));
      return [tier, partFor(service, smaller(left, reserve.in(state)), losses)] as const;
    });
    const outside = Array.from(own.outsideCover, ([tier, amounts]) => [tier, amounts[service] ?? 0] as const);
    return {
      held: Object.fromEntries<Numeric>([...reserves, ...outside]),
      bearers: bearers.in(service),
      uncapped: !FUND_QUALIFICATIONS[WATERFALLS[name].fund].includes(service),
      allTrades: own.originalTrades && big(own.originalTrades.total),
      crossMargin: WATERFALLS[name].tiers.includes('crossMarginCharge')
        ? crossMarginIn(state, own, losses.get(service) ?? big(0))
        : undefined,
    };
  };
}

/** What recoveries have paid back stays charged and repaid, and only the rest of each loss is shared. */
function share(
  state: HouseState,
  own: DefaultCase,
  losses: ByService,
  stepsFor: (service: Service) => Waterfall<Means>,
): SharedLoss {
  const repaid = repaidIn(own).filter(isShareOfLoss);
  const byWaterfall = new Map<WaterfallName, Map<Service, Big>>();
  for (const service of SERVICES) {
    const loss = big(losses[service] ?? 0).minus(totalIn(service, repaid));
    if (loss.gt(0)) entryOf(byWaterfall, WATERFALL_OF[service], () => new Map()).set(service, loss);
  }
  const charges = new Map(repaid.map((charge) => [chargeKey(charge), charge]));
  const uncovered: Partial<Record<Service, Decimal>> = {};
  for (const [name, its] of byWaterfall) {
    const meansFor = meansIn(state, own, name, its);
    for (const [service, loss] of its) {
      const allocation = allocate(stepsFor(service), meansFor(service), loss);
      for (const [tier, shares] of allocation.tiers) {
        for (const [payer, yen] of shares) {
          const key = chargeKey({ service, tier, payer });
          charges.set(key, {
            service,
            tier,
            payer,
            amount: decimal(yen.plus(charges.get(key)?.amount ?? 0)),
          });
        }
      }
      if (allocation.uncovered.gt(0)) uncovered[service] = decimal(allocation.uncovered);
    }
  }
  return { charges: [...charges.values()], uncovered };
}

/**
 * What each tier bears of a case's losses, these being what the defaulter's own resources left. It is the whole
 * of each share, whatever the case has charged already.
 */
export function shareLosses(state: HouseState, own: DefaultCase, losses: ByService): SharedLoss {
  return share(state, own, losses, (service) =>
    waterfallFor(WATERFALL_OF[service], own.edition, own.declaredOn),
  );
}

/** The case's charges as they stand, but for that on gains, which is shared afresh. */
export function shareGains(state: HouseState, own: DefaultCase): SharedLoss {
  const standing = [...outstandingIn(own).values()].filter(
    (each) => isShareOfLoss(each) && each.tier !== 'gainsCharge',
  );
  return share(state, own, own.losses, (service) => [
    ...TIERS.map((tier) => (): Step => {
      const its = standing.filter((each) => each.service === service && each.tier === tier);
      return only(tier, { limits: new Map(its.map(({ payer, amount }) => [payer, big(amount)])) });
    }),
    ...(WATERFALLS[WATERFALL_OF[service]].tiers.includes('gainsCharge') ? [gainsCharge] : []),
  ]);
}
