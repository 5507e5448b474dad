import {
  type Context,
  type Decision,
  type DomainEvent,
  Field,
  is,
  isRejection,
  malformed,
  reject,
  type Rejection,
} from '@seisan/kernel';
import { accountId, tradeId } from '../../../fields';
import { planFor } from '../../../house/define';
import { findAccount, participantOf, refuseUnlessAbleToClear } from '../../../house/membership/members';
import { notify } from '../../../house/notices';
import { defineCommand, type Stage, type WithSwaps } from '../define';
import type { Application } from '../state';
import { canonicalTerms, GivenSwap, opposite } from '../terms';
import { refuseIfSwapDayEnded, refuseUnlessClearable } from './eligibility';
import {
  applicationKey,
  type ApplicationReference,
  SwapApplicationEnded,
  SwapAppliedFor,
  wasCleared,
} from './events';
import { marginShort, novate, testBothSides, testSide } from './novation';

const MAX_SWAPS_IN_PACKAGE = 50;
const MAX_WAITING_APPLICATIONS = 1000;

class SwapApplicationReference {
  @Field(tradeId, 'The reference that both sides use.')
  applicationId!: string;

  @Field(accountId)
  account!: string;

  @Field(accountId, "The other side's account.")
  counterparty!: string;
}

export class SwapApplication extends SwapApplicationReference {
  @Field(
    is.listOf(is.objectOf(GivenSwap), 1, MAX_SWAPS_IN_PACKAGE),
    'As `account` sees them. Several are a package, which stands or falls together.',
  )
  swaps!: GivenSwap[];
}

function checked(
  state: WithSwaps,
  body: SwapApplication,
  { now, recalled }: Context<boolean>,
): Application | Rejection {
  const { applicationId, account, counterparty } = body;
  if (account === counterparty)
    return malformed([{ field: 'counterparty', message: 'must differ from account' }]);
  if (recalled) {
    return reject('duplicate-application', 'IRS-48', `${applicationId} has been cleared already.`, {
      applicationId,
    });
  }
  const swaps = body.swaps.map(canonicalTerms);
  const refusal =
    refuseUnlessAbleToClear(state, account, 'swaps') ??
    refuseIfSwapDayEnded(state, now) ??
    refuseUnlessClearable(state, swaps);
  return refusal ?? { applicationId, account, counterparty, swaps };
}

function ended(
  { day }: WithSwaps,
  { applicationId, account, counterparty }: ApplicationReference,
  outcome: 'refused' | 'withdrawn' | 'lapsed',
): DomainEvent {
  return SwapApplicationEnded({ applicationId, account, counterparty, date: day.businessDate, outcome });
}

function applyFirst(state: WithSwaps, application: Application, { caller }: Context): Decision {
  const { account, counterparty, swaps } = application;
  // A participant cannot find out this way which accounts the others have.
  const other = caller.role === 'participant' ? undefined : findAccount(state, counterparty);
  if (isRejection(other)) return other;
  if (
    [...state.swaps.applications.values()].filter((each) => each.account === account).length >=
    MAX_WAITING_APPLICATIONS
  ) {
    const detail = `An account has at most ${MAX_WAITING_APPLICATIONS} applications waiting for the other side.`;
    return reject('too-many-applications', 'IRS-48', detail, { limit: MAX_WAITING_APPLICATIONS });
  }
  const side = testSide(state, account, swaps);
  return side.accepted
    ? [SwapAppliedFor({ ...application, date: state.day.businessDate })]
    : marginShort(side);
}

function refuseUnlessMatching(waiting: Application, { swaps }: Application): Rejection | undefined {
  const spelt = (each: Application['swaps']): string =>
    each
      .map((swap) => JSON.stringify(canonicalTerms(swap)))
      .sort()
      .join();
  if (spelt(waiting.swaps.map(opposite)) === spelt(swaps)) return undefined;
  const detail = `These swaps are not the other side of those in ${waiting.applicationId}; see /v1/swap-applications.`;
  return reject('terms-do-not-match', 'IRS-48', detail, { applicationId: waiting.applicationId });
}

/** IRS-49(3): both are told, and only the side that failed is told why. */
function refuseWaitingSide(state: WithSwaps, waiting: Application, { data }: Rejection): DomainEvent[] {
  const { applicationId, account, counterparty } = waiting;
  const notice = {
    kind: 'swap-application-refused',
    rule: 'IRS-49',
    text: `${applicationId} was not cleared.`,
  };
  return [
    ended(state, waiting, 'refused'),
    ...notify([participantOf(state, account).id], {
      ...notice,
      text: `${notice.text} ${data.detail}`,
      figures: { applicationId, ...data.figures },
    }),
    ...notify([participantOf(state, counterparty).id], { ...notice, figures: { applicationId } }),
  ];
}

function applySecond(
  state: WithSwaps,
  application: Application,
  waiting: Application,
  context: Context,
): Decision {
  const mismatch = refuseUnlessMatching(waiting, application);
  if (mismatch) return mismatch;
  const [own, other] = testBothSides(state, application);
  if (!own.accepted) return marginShort(own);
  const failure =
    refuseUnlessAbleToClear(state, other.account, 'swaps') ??
    (other.accepted ? undefined : marginShort(other));
  return failure ? refuseWaitingSide(state, waiting, failure) : novate(state, waiting, [own, other], context);
}

export const applyForSwaps = defineCommand({
  name: 'apply-for-swaps',
  summary: "Apply to clear a swap or a package; the second side's application clears it (IRS-48, 49)",
  body: SwapApplication,
  roles: ['participant'],
  recall: wasCleared,
  actsFor: ({ account }) => account,
  decide(state, body: SwapApplication, context) {
    const application = checked(state, body, context);
    if (isRejection(application)) return application;
    const waiting = state.swaps.applications.get(applicationKey(application));
    if (!waiting) return applyFirst(state, application, context);
    if (waiting.account !== application.account) return applySecond(state, application, waiting, context);
    const { applicationId } = application;
    return reject('duplicate-application', 'IRS-48', `${applicationId} is waiting for the other side.`, {
      applicationId,
    });
  },
});

export const novateSwaps = defineCommand({
  name: 'novate-swaps',
  summary: 'Clear a swap or a package that a platform sends with the consent of both sides (IRS-49)',
  body: SwapApplication,
  roles: ['market'],
  shownToMarkets: [SwapAppliedFor.type, SwapApplicationEnded.type],
  recall: wasCleared,
  decide(state, body: SwapApplication, context) {
    const application = checked(state, body, context);
    if (isRejection(application)) return application;
    const { applicationId, counterparty } = application;
    if (state.swaps.applications.has(applicationKey(application))) {
      return reject('duplicate-application', 'IRS-48', `One side has applied for ${applicationId}.`, {
        applicationId,
      });
    }
    const unable = refuseUnlessAbleToClear(state, counterparty, 'swaps');
    if (unable) return unable;

    const sides = testBothSides(state, application);
    const short = sides.find(({ accepted }) => !accepted);
    if (!short) {
      return [
        SwapAppliedFor({ ...application, date: state.day.businessDate }),
        ...novate(state, application, sides, context),
      ];
    }
    if (context.caller.role === 'operator') return marginShort(short);
    return reject('swap-margin-short', 'IRS-49', `${short.account} has too little margin.`, {
      account: short.account,
    });
  },
});

export const withdrawSwapApplication = defineCommand({
  name: 'withdraw-swap-application',
  summary: "Take back an application that is waiting, or decline the other side's",
  body: SwapApplicationReference,
  roles: ['participant'],
  actsFor: ({ account }) => account,
  decide(state, reference) {
    const { applicationId } = reference;
    const waiting = state.swaps.applications.get(applicationKey(reference));
    if (waiting) return [ended(state, waiting, 'withdrawn')];
    return reject('no-waiting-application', 'IRS-48', `No application ${applicationId} is waiting.`, {
      applicationId,
    });
  },
});

export const lapseSwapApplications: Stage = {
  name: 'lapse-swap-applications',
  plan: (state) =>
    planFor(state.swaps.applications.values(), applicationKey, (waiting) => [
      ended(state, waiting, 'lapsed'),
    ]),
};
