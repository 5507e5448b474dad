import {
  add,
  type Decimal,
  entryOf,
  Field,
  is,
  isRejection,
  known,
  type Place,
  reject,
  type Rejection,
  type Subject,
} from '@seisan/kernel';
import { participantId } from '../../fields';
import { CCP } from '../books/chart';
import { defineEvent } from '../define';
import { QUALIFICATIONS, type Service, WATERFALL_OF } from '../services';
import type { HouseState } from '../state';
import type { AuctionConduct, DefaultCase, OriginalTrades } from './state';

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

export function resultBook(service: Service): string {
  return `default:${service}`;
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
  audience: 'confidential',
  subjects: caseSubjects,
  evolve(state, conduct) {
    caseOf(state, conduct.defaulter).auctions.push(conduct);
  },
});

/** JGB-20, 21: the loss is split in the ratio of these trades. Without this event none of it is a trust account's. */
export const OriginalTradesRecorded = defineEvent<OriginalTrades>({
  type: 'OriginalTradesRecorded',
  audience: 'confidential',
  subjects: caseSubjects,
  evolve(state, trades) {
    caseOf(state, trades.defaulter).originalTrades = trades;
  },
});

/** For the `evolve` of an event that marks an account: the last tier charges those who gained (COM-27, JGB-28). */
export function countGain({ defaults }: HouseState, account: string, service: Service, yen: Decimal): void {
  for (const each of defaults.cases.values()) {
    if (isLossFinal(each)) continue;
    const gains = entryOf(each.gains, WATERFALL_OF[service], () => new Map<string, Decimal>());
    gains.set(account, add(gains.get(account) ?? '0', yen));
  }
}
