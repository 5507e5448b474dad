import { big, decimal, roundUp, smaller } from '@seisan/kernel';
import { ownersIn } from '../../../house/books/balances';
import type { Assessor, MarginService, RunContext } from '../../../house/margin/margin-service';
import { marginFor, type ServiceMargin } from '../../../house/margin/service-margin';
import { SWAP_BOOKS } from '../books';
import { bufferStanding } from '../buffer/buffer';
import { lotsCoveredElsewhere } from '../cross-margin/covered-lots';
import type { WithSwaps } from '../define';
import { unpaidBy } from '../life/payments';
import { SWAP_SERVICE, swapCreditAddOn, unmarkedLossOf } from './requirement';
import { swapReview } from './review';
import { SwapRisk } from './swap-risk';

/** Those with swaps or cross-margined futures, and those that have had some since the last close. */
export function swapAccounts({ swaps, balances }: WithSwaps): Set<string> {
  const sources = [swaps.portfolios, swaps.covers, swaps.standing, ownersIn(balances, SWAP_BOOKS.variation)];
  return new Set(sources.flatMap((source) => [...source.keys()]));
}

/** IRS-63, 67. */
function lessBuffer(state: WithSwaps, account: string, margin: ServiceMargin): ServiceMargin {
  const buffer = smaller(bufferStanding(state, account).bufferApplied, margin.requirement);
  if (buffer.eq(0)) return margin;
  const shares = margin.shares && [
    ...margin.shares,
    { position: '(customer buffer)', share: decimal(buffer.neg()) },
  ];
  return { ...margin, requirement: decimal(big(margin.requirement).minus(buffer)), shares };
}

function assessor(state: WithSwaps, { occasion, quotes }: RunContext): Assessor {
  const accounts = swapAccounts(state);
  const risk = new SwapRisk(state, quotes);
  return {
    marginOf(account) {
      if (!accounts.has(account)) return undefined;
      const portfolio = risk.holdingsOf(account);
      const { holdings, simulation, fallbacks } = portfolio;
      const unsettledLoss =
        occasion === 'intraday'
          ? decimal(unmarkedLossOf(state, account, portfolio).plus(roundUp(unpaidBy(state, account))))
          : undefined;
      const margin = marginFor({ ...simulation.riskOf(holdings), fallbacks }, holdings, {
        unsettledLoss,
        brief: occasion === 'what-if',
      });
      return { ...lessBuffer(state, account, margin), addOn: swapCreditAddOn(state, account, margin.risk) };
    },
    stressLossesOf(account) {
      if (!accounts.has(account)) return [];
      const { holdings, simulation } = risk.holdingsOf(account);
      return simulation.stressLossesOf(holdings);
    },
  };
}

export const swapMargin: MarginService<WithSwaps> = {
  name: SWAP_SERVICE,
  services: ['swaps'],
  fund: 'swaps',
  review: swapReview,
  accountsIn: swapAccounts,
  lotsTakenOver: lotsCoveredElsewhere,
  assessor,
};
