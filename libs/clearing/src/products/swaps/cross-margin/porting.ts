import {
  at,
  big,
  type Context,
  Field,
  hasPassed,
  is,
  type IsoDate,
  isRejection,
  known,
  reject,
  type Rejection,
  type Subject,
} from '@seisan/kernel';
import { accountId, Judgement } from '../../../fields';
import { businessDaysAfter } from '../../../house/day/business-days';
import { accountsOf } from '../../../house/defaults/own-resources';
import { inOneUnit } from '../../../house/define';
import { participantOf, refuseUnlessAbleToClear } from '../../../house/membership/members';
import { realiseDifferences } from '../../listed/default/listed-lots';
import { defineCommand, defineEvent, type Stage, type WithSwaps } from '../define';
import { swapCollateralOf } from '../risk/assessment';
import { SwapRisk } from '../risk/swap-risk';
import type { PassedFutures } from '../state';
import { backupBrokersOf } from './backup-brokers';
import { coveredLotsOf } from './covered-lots';
import { carry, futuresPorting, type MovedLots, movePostings, valued } from './passing';
import { recorded } from './recording';
import { SwapAccount } from './users';

export const PassedFuturesPorted = defineEvent<{
  account: string;
  to: string;
  positions: readonly MovedLots[];
}>({
  type: 'PassedFuturesPorted',
  summary: 'Futures that a default had passed to a swap account were ported.',
  subjects: ({ account, to }): Subject[] => [`account:${account}`, `account:${to}`],
  evolve: (state, { account, to, positions }) => carry(state, account, to, positions),
});

export const FuturesPortingExtended = defineEvent<Judgement & { account: string; portBy: IsoDate }>({
  type: 'FuturesPortingExtended',
  summary: 'The time for porting cross-margined futures was extended.',
  subjects: ({ account }): Subject[] => [`account:${account}`],
  evolve({ swaps }, { account, portBy }) {
    swaps.passedFutures.set(account, {
      ...known(swaps.passedFutures.get(account), 'passed futures'),
      portBy,
    });
  },
});

function findPassed({ swaps }: WithSwaps, account: string): PassedFutures | Rejection {
  return swaps.passedFutures.get(account) ?? nothingToPort(account);
}

function nothingToPort(account: string): Rejection {
  return reject('no-futures-to-port', 'IRS-94-3', `${account} has no futures that you can port.`, {
    account,
  });
}

/** IRS-94-3(1): porting is for a user that is sound. A defaulter's own futures are closed out with its swaps. */
function refuseIfUserInDefault(state: WithSwaps, account: string): Rejection | undefined {
  const { id, status } = participantOf(state, account);
  if (status !== 'defaulted' || !accountsOf(state, id, 'house').includes(account)) return undefined;
  return reject('user-in-default', 'IRS-94-3', `The futures in ${account} are the defaulter's own.`, {
    account,
  });
}

/** IRS-94-3(4)(2): a swap clearer that has not defaulted must first cover the swaps that lose their hedge. */
function refuseUnlessMarginIn(state: WithSwaps, account: string, { now }: Context): Rejection | undefined {
  if (participantOf(state, account).status === 'defaulted') return undefined;
  const deadline = at(state.day.businessDate, futuresPorting.in(state).marginBy);
  const risk = new SwapRisk(state);
  if (
    !hasPassed(deadline, now) &&
    big(swapCollateralOf(state, account)).gte(risk.marginWith(risk.swapsIn(account), []))
  )
    return undefined;
  const detail = `Porting needs the swap margin of ${account}, without the futures, to be in by ${deadline}.`;
  return reject('porting-margin-not-in', 'IRS-94-3', detail, { deadline });
}

class PortPassedFutures extends SwapAccount {
  @Field(accountId, "The backup broker's account that takes them.")
  futuresAccount!: string;
}

/** It comes last, because what the futures have made or lost counts as the swaps' only while they are covered. */
const endCover: Stage<SwapAccount> = {
  name: 'end-ported-cover',
  plan: (state, _context, { account }) =>
    inOneUnit(() => [recorded(state, { account, futuresAccount: account, positions: [] }, [])]),
};

export const portPassedFutures = defineCommand({
  name: 'port-passed-futures',
  summary: "As a backup broker, take over a client's cross-margined futures after a default (IRS-94-3)",
  body: PortPassedFutures,
  roles: ['participant'],
  actsFor: ({ futuresAccount }) => futuresAccount,
  decide(state, { account, futuresAccount: to }, context) {
    const passed = refuseUnlessAbleToClear(state, to, 'jgb-futures') ?? findPassed(state, account);
    if (isRejection(passed)) return passed;
    // An operator acts on the user's own written request, which may name a broker that was not a backup.
    const isAgreed =
      context.caller.role === 'operator' ||
      backupBrokersOf(state, account, 'futures').includes(participantOf(state, to).id);
    const left = coveredLotsOf(state, account);
    if (!isAgreed || left.length === 0 || to === account) return nothingToPort(account);
    const { portBy } = passed;
    if (state.day.businessDate > portBy)
      return reject('porting-period-over', 'IRS-94-3', `They could be ported until ${portBy}.`, { portBy });

    const priceOf = (instrument: string): string =>
      known(
        passed.positions.find((each) => each.instrument === instrument),
        instrument,
      ).price;
    const positions = valued(
      state,
      left.map((each) => ({ ...each, price: priceOf(each.instrument) })),
    );
    return (
      refuseIfUserInDefault(state, account) ??
      refuseUnlessMarginIn(state, account, context) ?? [
        PassedFuturesPorted({ account, to, positions }, movePostings(account, to, positions)),
      ]
    );
  },
  stages: [
    realiseDifferences((state, { account }: PortPassedFutures) => participantOf(state, account).id),
    endCover,
  ],
});

class ExtendFuturesPorting extends Judgement {
  @Field(accountId, "The user's swap account.") account!: string;
  @Field(is.date) portBy!: IsoDate;
}

export const extendFuturesPorting = defineCommand({
  name: 'extend-futures-porting',
  summary: "Give a backup broker longer to take over a client's cross-margined futures",
  body: ExtendFuturesPorting,
  decide(state, body) {
    const passed = findPassed(state, body.account);
    if (isRejection(passed)) return passed;
    if (backupBrokersOf(state, body.account, 'futures').length === 0) {
      return reject('no-backup-broker', 'IRS-94-3', `${body.account} has no backup broker for its futures.`);
    }
    const latest = businessDaysAfter(state, passed.date, futuresPorting.in(state).longestDays);
    if (body.portBy > passed.portBy && body.portBy <= latest) return [FuturesPortingExtended(body)];
    const detail = `Porting can be extended beyond ${passed.portBy} to ${latest} at the latest.`;
    return reject('extension-out-of-range', 'IRS-94-3', detail, { portBy: passed.portBy, latest });
  },
});
