import { type Decimal, entryOf, type IsoDate } from '@seisan/kernel';
import type { Judgement } from '../../../fields';
import { caseSubjects } from '../../../house/defaults/case';
import { defineEvent, type WithJgbOtc } from '../define';
import type { JgbAuctionKind, JgbCloseOut, Offer, ProvisionalAward, Verdict } from './state';

interface OfDefault {
  readonly defaulter: string;
}

interface OfAuction extends OfDefault {
  readonly auction: string;
}

const CONFIDENTIAL = { audience: 'confidential', subjects: caseSubjects } as const;

function closeOutOf({ jgbOtc }: WithJgbOtc, defaulter: string): JgbCloseOut {
  return entryOf(jgbOtc.closeOuts, defaulter, () => ({ reruns: {} }));
}

/** Obligations that fell due and were not met are due on a later day instead. */
export const JgbLegsCarried = defineEvent<{ readonly account: string; readonly to: IsoDate }>({
  type: 'JgbLegsCarried',
  subjects: ({ account }) => [`account:${account}`],
});

/** A defaulter's account has no bonds left. Its money, with its variation margin, is its result. */
export const JgbAccountWoundUp = defineEvent<
  OfDefault & { readonly account: string; readonly result: Decimal }
>({
  type: 'JgbAccountWoundUp',
  ...CONFIDENTIAL,
  evolve({ jgbOtc }, { account }) {
    jgbOtc.turnover.delete(account);
  },
});

export const JgbLotsOffered = defineEvent<OfDefault & Offer>({
  type: 'JgbLotsOffered',
  ...CONFIDENTIAL,
  evolve(state, { defaulter, ...offer }) {
    closeOutOf(state, defaulter).offer = offer;
  },
});

export const JgbAwardMadeProvisional = defineEvent<OfAuction & ProvisionalAward>({
  type: 'JgbAwardMadeProvisional',
  ...CONFIDENTIAL,
  evolve(state, { defaulter, auction, ...provisional }) {
    closeOutOf(state, defaulter).provisional = provisional;
  },
});

export const JgbAuctionDecided = defineEvent<OfAuction & Verdict>({
  type: 'JgbAuctionDecided',
  ...CONFIDENTIAL,
  evolve(state, { defaulter, auction, ...verdict }) {
    closeOutOf(state, defaulter).verdict = verdict;
  },
});

/** By auction or by agreement. `cost` is what the other's new obligations are worth at the latest prices, in yen. */
export const JgbLegsPassed = defineEvent<
  OfDefault & {
    readonly from: string;
    readonly to: string;
    readonly cost: Decimal;
    readonly auction?: string;
    readonly lot?: string;
  }
>({ type: 'JgbLegsPassed', ...CONFIDENTIAL });

export const JgbAuctionConcluded = defineEvent<
  OfAuction & { readonly kind: JgbAuctionKind; readonly rerunOn?: IsoDate }
>({
  type: 'JgbAuctionConcluded',
  ...CONFIDENTIAL,
  evolve(state, { defaulter, kind, rerunOn }) {
    const closeOut = closeOutOf(state, defaulter);
    if (kind === 'jgb-stage-one') closeOut.stageOneHeld = true;
    if (rerunOn !== undefined) closeOut.reruns[kind] = rerunOn;
    delete closeOut.offer;
    delete closeOut.provisional;
    delete closeOut.verdict;
  },
});

/** Also when it is extended. */
export const JgbConsultationSet = defineEvent<
  OfDefault & { readonly until: IsoDate; readonly judgement?: Judgement }
>({
  type: 'JgbConsultationSet',
  ...CONFIDENTIAL,
  evolve(state, { defaulter, until }) {
    closeOutOf(state, defaulter).consultingUntil = until;
  },
});

export const JgbConsultationEnded = defineEvent<
  OfDefault & { readonly outcome: 'agreed' | 'netted'; readonly judgement: Judgement }
>({
  type: 'JgbConsultationEnded',
  ...CONFIDENTIAL,
  evolve(state, { defaulter }) {
    delete closeOutOf(state, defaulter).consultingUntil;
  },
});
