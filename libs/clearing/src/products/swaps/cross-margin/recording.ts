import { type DomainEvent, type IsoDate, known } from '@seisan/kernel';
import { defineEvent, type Stage, type WithSwaps } from '../define';
import { SwapRisk } from '../risk/swap-risk';
import type { Cover, Lots, RecordedCover } from '../state';
import { coveredLotsOf, coversOn, withinPosition } from './covered-lots';
import { answered, isCrossMarginable, marginsOf } from './requests';
import { bothAccounts, futuresAccountOf } from './users';

/** The futures that are margined in a swap account from now on, in place of any before (IRS-H-42-7, 42-8). */
export const CrossMarginRecorded = defineEvent<RecordedCover & { date: IsoDate }>({
  type: 'CrossMarginRecorded',
  summary: "The futures that are margined with an account's swaps were fixed.",
  subjects: bothAccounts,
  evolve({ swaps }, { date, ...cover }) {
    swaps.coverRequests.delete(cover.account);
    if (cover.positions.length > 0) swaps.covers.set(cover.account, cover);
    else for (const kept of [swaps.covers, swaps.passedFutures]) kept.delete(cover.account);
  },
});

export function recorded(
  state: WithSwaps,
  { account, futuresAccount }: Cover,
  positions: readonly Lots[],
): DomainEvent {
  const prices = positions.map(
    ({ instrument }) =>
      [instrument, known(state.marketData.settlementPrices.get(instrument), instrument).price] as const,
  );
  return CrossMarginRecorded({
    account,
    futuresAccount,
    positions,
    prices: Object.fromEntries(prices),
    date: state.day.businessDate,
  });
}

/** What is within the position and eligible, if it lowers the margin. Futures that a default passed on stay regardless. */
function stillHolding(state: WithSwaps, risk: SwapRisk, cover: Cover): Lots[] {
  if (state.swaps.passedFutures.has(cover.account)) return coveredLotsOf(state, cover.account);
  if (futuresAccountOf(state, cover.account) !== cover.futuresAccount) return [];
  const earlier = coversOn(state, cover.futuresAccount).filter(({ account }) => account < cover.account);
  const positions = withinPosition(state, cover, earlier).filter(({ instrument }) =>
    isCrossMarginable(state, state.listed.series.get(instrument)),
  );
  return marginsOf(risk, { ...cover, positions }).isLower ? positions : [];
}

/** Records the day's accepted requests, lets the others lapse, and tests again what stands from earlier days. */
export const recordCrossMargin: Stage = {
  name: 'record-cross-margin',
  plan(state) {
    const { covers, coverRequests } = state.swaps;
    const risk = new SwapRisk(state);
    return {
      units: new Set([...covers.keys(), ...coverRequests.keys()]),
      run(account) {
        const [request, standing] = [coverRequests.get(account), covers.get(account)];
        const cover = request?.accepted ? request : standing;
        return [
          ...(request && !request.accepted ? [answered(state, request, 'lapsed')] : []),
          // A former futures clearer is told that its lots are back, and nothing of the new one's.
          ...(standing && standing.futuresAccount !== cover?.futuresAccount
            ? [recorded(state, standing, [])]
            : []),
          ...(cover ? [recorded(state, cover, stillHolding(state, risk, cover))] : []),
        ];
      },
    };
  },
};
