import { isRejection, reject, type Rejection } from '@seisan/kernel';
import { auctionsOf } from '../../../house/defaults/auctions/running';
import { findOpenCase } from '../../../house/defaults/case';
import type { WithJgbOtc } from '../define';
import { JGB_OTC } from '../state';

export function auctionUnderWay(auction: string, rule: string): Rejection {
  return reject('auction-under-way', rule, `Auction ${auction} must end first.`, { auction });
}

/** A case takes one step at a time, so that nothing is sold twice. */
export function refuseUnlessFree(state: WithJgbOtc, defaulter: string): Rejection | undefined {
  const found = findOpenCase(state, defaulter);
  if (isRejection(found)) return found;
  const running = auctionsOf(state, defaulter).find(({ service }) => service === JGB_OTC);
  if (running) return auctionUnderWay(running.auction, running.rule);
  const until = state.jgbOtc.closeOuts.get(defaulter)?.consultingUntil;
  if (until === undefined) return undefined;
  const detail = `The survivors are being consulted on the default of ${defaulter}.`;
  return reject('consultation-under-way', 'JGB-15', detail, { defaulter, until });
}
