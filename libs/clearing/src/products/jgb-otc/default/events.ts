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
  summary: "A defaulter's unmet OTC JGB obligations were carried to a later day.",
  subjects: ({ account }) => [`account:${account}`],
});

/** A defaulter's account has no bonds left. Its money, with its variation margin, is its result. */
export const JgbAccountWoundUp = defineEvent<
  OfDefault & { readonly account: string; readonly result: Decimal }
>({
  type: 'JgbAccountWoundUp',
  summary:
    "A defaulter's netting account has no bonds left, and its remaining money was booked to its default.",
  ...CONFIDENTIAL,
  evolve({ day, jgbOtc }, { defaulter, account }) {
    jgbOtc.turnover.delete(account);
    jgbOtc.woundUpOn.set(defaulter, day.businessDate);
  },
});

export const JgbLotsOffered = defineEvent<OfDefault & Offer>({
  type: 'JgbLotsOffered',
  summary: "A defaulter's OTC JGB obligations were made into lots for an auction.",
  ...CONFIDENTIAL,
  evolve(state, { defaulter, ...offer }) {
    closeOutOf(state, defaulter).offer = offer;
  },
});

export const JgbAwardMadeProvisional = defineEvent<OfAuction & ProvisionalAward>({
  type: 'JgbAwardMadeProvisional',
  summary: 'An OTC JGB award waits for survivors to deposit their charges.',
  ...CONFIDENTIAL,
  evolve(state, { defaulter, auction, ...provisional }) {
    closeOutOf(state, defaulter).provisional = provisional;
  },
});

export const JgbAuctionDecided = defineEvent<OfAuction & Verdict>({
  type: 'JgbAuctionDecided',
  summary: 'It was decided whether an OTC JGB auction stands.',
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
>({
  type: 'JgbLegsPassed',
  summary: "A defaulter's OTC JGB obligations passed to a survivor, by auction or agreement.",
  ...CONFIDENTIAL,
});

export const JgbAuctionConcluded = defineEvent<
  OfAuction & { readonly kind: JgbAuctionKind; readonly rerunOn?: IsoDate }
>({
  type: 'JgbAuctionConcluded',
  summary: "The processing of an OTC JGB auction's result was completed.",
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
  summary: "A consultation on a defaulter's OTC JGBs began, or was extended.",
  ...CONFIDENTIAL,
  evolve(state, { defaulter, until }) {
    closeOutOf(state, defaulter).consultingUntil = until;
  },
});

export const JgbConsultationEnded = defineEvent<
  OfDefault & { readonly outcome: 'agreed' | 'netted'; readonly judgement: Judgement }
>({
  type: 'JgbConsultationEnded',
  summary: "A consultation on a defaulter's OTC JGBs ended.",
  ...CONFIDENTIAL,
  evolve(state, { defaulter }) {
    delete closeOutOf(state, defaulter).consultingUntil;
  },
});
