import { type Decimal, decimal, type DomainEvent, isEvent, negate } from '@seisan/kernel';
import { post } from '../../books/balances';
import { CCP } from '../../books/chart';
import { StressScenario } from '../../margin/model/stress';
import { houseAccountOf, participantNamed } from '../../membership/members';
import { type Service, SERVICES, type Tier } from '../../services';
import type { HouseState } from '../../state';
import { caseOf } from '../case';
import { chargeKey } from '../charges';
import { changesIn } from '../collect';
import { forecastCharges } from '../forecast';
import { countGain } from '../gains';
import { moveHeldMoney, partyOf } from '../payers';
import { refillReserves } from '../period';
import { ReserveMoved } from '../reserves';
import type { ByService, DefaultCase, FurtherLoss } from '../state';
import { stressLosses } from './stress-losses';

export interface DrillShare {
  readonly defaulter: string;
  readonly service: Service;
  readonly tier: 'defaulter' | Tier | 'uncovered';
  /** Or `CCP`. */
  readonly participant: string;
  /** The house or netting account that bears it. */
  readonly account?: string;
  readonly amount: Decimal;
}

/** A state in which the cases and the reserves can change, and leave the one given as it is. */
function withOwnCases(state: HouseState): HouseState {
  const books = Array.from(
    state.balances,
    ([book, owners]) =>
      [book, owners.has(CCP) ? new Map(owners).set(CCP, new Map(owners.get(CCP))) : owners] as const,
  );
  return { ...state, balances: new Map(books), defaults: structuredClone(state.defaults) };
}

function moveReserves(state: HouseState, events: readonly DomainEvent[]): void {
  for (const event of events) {
    if (!isEvent(event, ReserveMoved)) continue;
    post(state.balances, event.postings ?? []);
    ReserveMoved.evolve?.(state, event.data, []);
  }
}

/**
 * Shares one case's loss, and leaves the caps and the reserves as the next will find them. What it charges is added to
 * `further`, since a firm that fails after it does not pay.
 */
function play(state: HouseState, found: DefaultCase, further: FurtherLoss[]): DrillShare[] {
  const { defaulter } = found;
  const accounts = new Set(participantNamed(state, defaulter).accounts);
  const { ownResources, charges, uncovered } = forecastCharges(
    state,
    found,
    further.filter(({ account }) => accounts.has(account)),
  );
  const changes = changesIn(found, charges).map(({ change, ...charge }) => ({ ...charge, amount: change }));
  moveReserves(
    state,
    moveHeldMoney(
      state,
      defaulter,
      changes.filter(({ payer }) => payer === CCP),
    ),
  );
  moveReserves(state, refillReserves(state));
  for (const { service, payer, amount } of changes)
    if (payer !== CCP)
      further.push({ account: houseAccountOf(partyOf(state, payer)), service, loss: amount });
  found.charges.clear();
  for (const charge of charges) found.charges.set(chargeKey(charge), charge);

  return SERVICES.flatMap((service): DrillShare[] => {
    const row = (
      tier: DrillShare['tier'],
      participant: string,
      { [service]: amount }: ByService,
    ): DrillShare[] => (amount === undefined ? [] : [{ defaulter, service, tier, participant, amount }]);
    return [
      ...row('defaulter', defaulter, ownResources),
      ...charges
        .filter((charge) => charge.service === service)
        .map(({ tier, payer, amount }) => ({
          defaulter,
          service,
          tier,
          participant: partyOf(state, payer),
          account: payer === CCP ? undefined : payer,
          amount,
        })),
      ...row('uncovered', CCP, uncovered),
    ];
  });
}

/**
 * Who would pay what if these defaulters paid nothing more, and were closed out at a scenario's prices.
 * Their losses are shared in the order given. The state is one in which they have been declared.
 */
export function drill(
  declared: HouseState,
  defaulters: readonly string[],
  scenario: StressScenario,
): DrillShare[] {
  const losses = stressLosses(declared, scenario);
  const state = withOwnCases(declared);
  for (const { account, service, loss } of losses) countGain(state, account, service, negate(decimal(loss)));
  return defaulters.flatMap((id) => play(state, caseOf(state, id), losses));
}
