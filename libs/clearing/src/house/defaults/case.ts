import {
  add,
  type Decimal,
  Field,
  is,
  type IsoDate,
  isRejection,
  known,
  type Place,
  reject,
  type Rejection,
  type Subject,
} from '@seisan/kernel';
import { participantId } from '../../fields';
import { CCP, resultBook } from '../books/chart';
import { defineEvent } from '../define';
import { QUALIFICATIONS, type Service, WATERFALL_OF, type WaterfallName } from '../services';
import type { HouseState } from '../state';
import type { AuctionConduct, CaseFacts, DefaultCase, OriginalTrades } from './state';

/**
 * Where closing out meets the sharing of the loss. Whatever closes out a defaulter's business posts the result to
 * `resultOf` and records how the survivors bid; `forecastCharges` tells it what a loss would cost them.
 *
 * Yen that reaches the defaulter as a payment instruction, or lies in `accrued`, needs no such posting, since it
 * is set off. Special charges are paid first out of what the house account has deposited for `special-charge`,
 * whose requirement then ends. Securities instructions are not: they must be closed out before the loss is final.
 */

export const serviceName = is.oneOf(QUALIFICATIONS);

export class Defaulter {
  @Field(participantId, 'The defaulter.')
  participant!: string;
}

/**
 * What one of a defaulter's accounts has made, or if negative lost, in one service. A loss in yen is
 * `move(loss, YEN, resultOf(account, service), whereTheWinnerIsCredited)`, and a gain the reverse.
 */
export function resultOf(account: string, service: Service): Place {
  return [resultBook(service), account];
}

/** What the tiers behind the defaulter have put up, and recoveries have not yet paid back. */
export const LOSS_COVERED: Place = ['loss-covered', CCP];

export function caseSubjects({ defaulter }: { readonly defaulter: string }): Subject[] {
  return [`default:${defaulter}`];
}

export function findCase({ defaults }: HouseState, participant: string): DefaultCase | Rejection {
  return (
    defaults.cases.get(participant) ??
    reject('not-in-default', 'SEC-76', `${participant} has not been declared in default.`, { participant })
  );
}

/** A case known to exist. */
export function caseOf({ defaults }: HouseState, defaulter: string): DefaultCase {
  return known(defaults.cases.get(defaulter), `the default of ${defaulter}`);
}

/** The first day of its period in one business. */
export function periodOf(facts: CaseFacts, name: WaterfallName): IsoDate | undefined {
  if (facts.periods) return facts.periods[name];
  return facts.services.some((service) => WATERFALL_OF[service] === name) ? facts.periodFrom : undefined;
}

export function isLossFinal({ status, provisional }: DefaultCase): boolean {
  return status !== 'open' && !provisional;
}

/** A case whose loss can still change, as it must be for anything to be closed out or posted to it. */
export function findOpenCase(state: HouseState, participant: string): DefaultCase | Rejection {
  const found = findCase(state, participant);
  if (isRejection(found) || !isLossFinal(found)) return found;
  return reject('loss-already-final', 'SEC-78', `The loss from ${participant} is final.`, { participant });
}

export function refuseUnlessItsService(
  { defaulter, services }: DefaultCase,
  service: Service,
): Rejection | undefined {
  if (services.includes(service)) return undefined;
  return reject('not-qualified', 'SEC-5', `${defaulter} did not clear ${service}.`, {
    participant: defaulter,
    qualification: service,
  });
}

/** One for each auction that stands. A winner's shares add up over them, and a missed bid counts all period. */
export const AuctionConductRecorded = defineEvent<AuctionConduct>({
  type: 'AuctionConductRecorded',
  summary: 'Who bid and who won in an auction was fixed, for the sharing of the loss.',
  audience: 'confidential',
  subjects: caseSubjects,
  evolve(state, conduct) {
    caseOf(state, conduct.defaulter).auctions.push({ ...conduct, heldOn: state.day.businessDate });
  },
});

/** JGB-20, 21: the loss is split in the ratio of these trades. Without this event none of it is a trust account's. */
export const OriginalTradesRecorded = defineEvent<OriginalTrades>({
  type: 'OriginalTradesRecorded',
  summary: "A defaulter's unsettled OTC JGB trades were totalled, with the trust accounts' part.",
  audience: 'confidential',
  subjects: caseSubjects,
  evolve(state, trades) {
    caseOf(state, trades.defaulter).originalTrades = trades;
  },
});

/** For the `evolve` of an event that marks or closes out futures that have passed to a swap account (SEC-79-3). */
export function countFuturesResult({ defaults }: HouseState, account: string, yen: Decimal): void {
  for (const { crossMargined, futuresResults } of defaults.cases.values()) {
    if (Object.hasOwn(crossMargined, account))
      futuresResults.set(account, add(futuresResults.get(account) ?? '0', yen));
  }
}

/** For the `evolve` of a step of a close-out. It does nothing for a participant that is not in default. */
export function noteStep({ defaults }: HouseState, participant: string, step: string): void {
  defaults.cases.get(participant)?.steps.add(step);
}
