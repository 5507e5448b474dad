import {
  big,
  type Decimal,
  decimal,
  type DomainEvent,
  type EventDefinition,
  isEvent,
  isRejection,
  malformed,
  type Rejection,
} from '@seisan/kernel';
import { post } from '../books/balances';
import { CCP } from '../books/chart';
import { productLines } from '../lines';
import type { StressScenario } from '../margin/model/stress';
import { findParticipant, participantNamed } from '../membership/members';
import { type Service, SERVICES, type Tier } from '../services';
import type { HouseState } from '../state';
import { countGain, isLossFinal, OriginalTradesRecorded } from './case';
import { forecastCharges, type FurtherLoss } from './forecast';
import { factsOf, newCase } from './open-case';
import { moveHeldMoney, partyOf } from './payers';
import { refillReserves } from './period';
import { ReserveMoved } from './reserves';
import { chargeKey } from './sharing';
import type { ByService, DefaultCase } from './state';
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

/** Posts the events, of which only those of one type change anything else. */
function fold<Data>(
  copy: HouseState,
  events: readonly DomainEvent[],
  definition: EventDefinition<HouseState, Data>,
): void {
  for (const event of events) {
    const { postings = [] } = event;
    post(copy.balances, postings);
    if (isEvent(event, definition)) definition.evolve?.(copy, event.data, postings);
  }
}

function supposeCase(copy: HouseState, defaulter: string): DefaultCase {
  const supposed = newCase(factsOf(copy, defaulter));
  copy.defaults.cases.set(defaulter, supposed);
  for (const { closeOut } of productLines())
    fold(copy, closeOut.originalTrades(copy, defaulter), OriginalTradesRecorded);
  return supposed;
}

/** Shares one case's loss, and leaves the caps and the reserves as the next will find them. */
function play(copy: HouseState, found: DefaultCase, further: readonly FurtherLoss[]): DrillShare[] {
  const { defaulter } = found;
  const { ownResources, charges, uncovered } = forecastCharges(copy, found, further);
  const drawn = charges
    .filter(({ payer }) => payer === CCP)
    .map((charge) => ({
      ...charge,
      amount: decimal(big(charge.amount).minus(found.charges.get(chargeKey(charge))?.amount ?? 0)),
    }));
  fold(copy, moveHeldMoney(copy, defaulter, drawn), ReserveMoved);
  fold(copy, refillReserves(copy, false), ReserveMoved);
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
          participant: partyOf(copy, payer),
          account: payer === CCP ? undefined : payer,
          amount,
        })),
      ...row('uncovered', CCP, uncovered),
    ];
  });
}

/**
 * Who would pay what if these participants failed together, paid nothing more, and were closed out at a
 * scenario's prices with no account ported and no auction held. Their losses are shared in the order given.
 * It spoils the state that it is given, which must be a copy.
 */
export function drill(
  copy: HouseState,
  defaulters: readonly string[],
  scenario: StressScenario,
): DrillShare[] | Rejection {
  for (const id of defaulters) {
    const participant = findParticipant(copy, id);
    if (isRejection(participant)) return participant;
    const real = copy.defaults.cases.get(id);
    if (real && isLossFinal(real))
      return malformed([{ field: 'defaulters', message: `names ${id}, whose loss is final already` }]);
  }
  const losses = stressLosses(copy, scenario);
  for (const id of defaulters) participantNamed(copy, id).status = 'defaulted';
  const cases = defaulters.map((id) => copy.defaults.cases.get(id) ?? supposeCase(copy, id));
  for (const { account, service, loss } of losses)
    countGain(copy, account, service, decimal(big(loss).neg()));

  return cases.flatMap((found) => {
    const accounts = new Set(participantNamed(copy, found.defaulter).accounts);
    return play(
      copy,
      found,
      losses.filter(({ account }) => accounts.has(account)),
    );
  });
}
