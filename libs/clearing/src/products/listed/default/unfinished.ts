import type { ClearingState } from '../../../state';
import { auctionsOf } from '../../../house/defaults/auctions/running';

/** The ids of the auctions and claims that could still change a defaulter's loss, though nothing is left on its books. */
export function unfinishedCloseOuts(state: ClearingState, defaulter: string): string[] {
  const claims = [...state.closeOuts.replacements.values()].filter((right) => right.defaulter === defaulter);
  return [...auctionsOf(state, defaulter).map(({ auction }) => auction), ...claims.map(({ claim }) => claim)];
}
