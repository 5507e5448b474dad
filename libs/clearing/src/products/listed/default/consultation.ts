import {
  type Decimal,
  Field,
  hasPassed,
  is,
  isRejection,
  known,
  minutesAfter,
  Optional,
  reject,
  type Rejection,
  type Subject,
  type TokyoTime,
  tokyoTime,
} from '@seisan/kernel';
import { Judgement, participantId, recordId } from '../../../fields';
import { caseSubjects, findOpenCase } from '../../../house/defaults/case';
import { MAX_PRICES, nothingToCloseOut } from '../../../house/defaults/defaulter-accounts';
import { keepNumber, nextId } from '../../../house/defaults/numbering';
import { survivorsIn } from '../../../house/defaults/survivors';
import { refuseIfRepeated } from '../../../house/market-data/prices';
import { participantNamed, refuseIfDefaulted } from '../../../house/membership/members';
import { circulate } from '../../../house/notices';
import { defineParameter } from '../../../house/parameters/parameter';
import { COMMODITY_QUALIFICATIONS, FUND_QUALIFICATIONS, type Service } from '../../../house/services';
import { defineCommand, defineEvent, type WithListed } from '../define';
import type { Position } from '../positions';
import { productOf } from '../series';
import { positionsAcross } from './listed-lots';
import { CloseOutPrice, findPrice } from './prices';
import { type Consultation, type Matter, matterKey, type TearUpPlan } from './state';

export const TEAR_UP_RULE = 'COM-22';

const consultationHours = defineParameter({
  name: 'commodity-consultation-hours',
  summary: "How long survivors are consulted on a tear-up, from when an auction's result is known",
  rule: TEAR_UP_RULE,
  source: 'rulebook',
  type: is.integer(1, 720),
  initial: 24,
});

export class ConsultationReference {
  @Field(recordId, 'From /v1/tear-up-consultations.') consultation!: string;
}

export const consultationSubjects = ({ consultation }: ConsultationReference): Subject[] => [
  `consultation:${consultation}`,
];

export function consultationNamed(
  { closeOuts }: WithListed,
  { consultation }: ConsultationReference,
): Consultation {
  return known(closeOuts.consultations.get(consultation), consultation);
}

export const TearUpProposed = defineEvent<TearUpPlan & Judgement>({
  type: 'TearUpProposed',
  summary: "A plan to tear up a defaulter's positions was put to the survivors.",
  subjects: (plan) => [
    ...caseSubjects(plan),
    ...consultationSubjects(plan),
    ...plan.survivors.map((id): Subject => `participant:${id}`),
  ],
  redact: (plan, owns) => ({ ...plan, survivors: plan.survivors.filter(owns) }),
  evolve(state, { reason, reference, ...plan }) {
    keepNumber(state, plan.consultation);
    state.closeOuts.consultations.set(plan.consultation, {
      ...plan,
      answers: new Map(),
      allotted: new Map(),
    });
  },
});

class AnswerTearUp extends ConsultationReference {
  @Field(participantId) participant!: string;
  @Field(is.flag, 'Only the positions of those that agree are torn up.') agrees!: boolean;
}

export const TearUpAnswered = defineEvent<AnswerTearUp>({
  type: 'TearUpAnswered',
  summary: 'A survivor answered a plan for a tear-up.',
  subjects: (answer) => [...consultationSubjects(answer), `participant:${answer.participant}`],
  evolve(state, answer) {
    consultationNamed(state, answer).answers.set(answer.participant, answer.agrees);
  },
});

class ExtendConsultation extends ConsultationReference {
  @Field(is.instant) closesAt!: string;
}

export const TearUpConsultationExtended = defineEvent<ExtendConsultation>({
  type: 'TearUpConsultationExtended',
  summary: 'The consultation on a tear-up will close later.',
  audience: 'confidential',
  subjects: consultationSubjects,
  evolve(state, extension) {
    consultationNamed(state, extension).closesAt = extension.closesAt;
  },
});

export const CONSULTATION_OUTCOMES = ['carried-out', 'superseded'] as const;

export const TearUpConsultationEnded = defineEvent<
  ConsultationReference & { readonly outcome: (typeof CONSULTATION_OUTCOMES)[number] }
>({
  type: 'TearUpConsultationEnded',
  summary: 'The consultation on a tear-up ended.',
  audience: 'confidential',
  subjects: consultationSubjects,
  evolve({ closeOuts }, { consultation }) {
    closeOuts.consultations.delete(consultation);
  },
});

export function positionsUnder(state: WithListed, { defaulter, service }: Matter): Position[] {
  return positionsAcross(state, participantNamed(state, defaulter).accounts).filter(
    ({ series }) => productOf(series).qualification === service,
  );
}

function noConsultation(consultation: string): Rejection {
  return reject('unknown-consultation', TEAR_UP_RULE, `No consultation ${consultation} is under way.`, {
    consultation,
  });
}

export function findConsultation(
  { closeOuts }: WithListed,
  { consultation }: ConsultationReference,
): Consultation | Rejection {
  return closeOuts.consultations.get(consultation) ?? noConsultation(consultation);
}

function refuseUnlessAfter(closesAt: TokyoTime, earliest: TokyoTime): Rejection | undefined {
  if (closesAt > earliest) return undefined;
  return reject(
    'no-time-to-consult',
    TEAR_UP_RULE,
    `The consultation must be given until after ${earliest}.`,
    { closesAt },
  );
}

class ProposeTearUp extends Judgement {
  @Field(participantId) defaulter!: string;
  @Field(
    is.oneOf([...COMMODITY_QUALIFICATIONS, ...FUND_QUALIFICATIONS.listed]),
    'Any but a commodity needs the present securities waterfall.',
  )
  service!: Service;

  @Optional(
    is.listOf(is.objectOf(CloseOutPrice), 1, MAX_PRICES),
    'A series that is not named ends at its latest settlement price.',
  )
  prices?: CloseOutPrice[];

  @Optional(is.instant, 'For a consultation longer than the rule gives.') closesAt?: string;
}

function findPrices(state: WithListed, request: ProposeTearUp): Record<string, Decimal> | Rejection {
  const named = (request.prices ?? []).map(({ instrument }) => instrument);
  const prices = new Map<string, Decimal>();
  for (const { series } of positionsUnder(state, request)) {
    const price = findPrice(state, series, request.prices);
    if (isRejection(price)) return price;
    prices.set(series.instrument, price);
  }
  const stray = named.find((instrument) => !prices.has(instrument));
  if (stray !== undefined) return nothingToCloseOut(request.defaulter, `position in ${stray}`);
  if (prices.size === 0) return nothingToCloseOut(request.defaulter, 'positions');
  return refuseIfRepeated('prices', 'instrument', named) ?? Object.fromEntries(prices);
}

export const proposeTearUp = defineCommand({
  name: 'propose-tear-up',
  summary:
    'Consult the survivors on ending the positions that an auction left. It replaces an earlier plan (COM-22)',
  body: ProposeTearUp,
  decide(state, request, { now }) {
    const { defaulter, service, reason, reference } = request;
    const found = findOpenCase(state, defaulter);
    if (isRejection(found)) return found;
    if (!COMMODITY_QUALIFICATIONS.includes(service) && found.edition !== 'present') {
      const detail = `The 2011 securities waterfall, under which ${defaulter} failed, has no tear-up.`;
      return reject('no-such-tier', 'SEC-79', detail, { service });
    }
    const resultAt = state.closeOuts.shortAuctions.get(matterKey(request));
    if (resultAt === undefined) {
      return reject(
        'auction-first',
        TEAR_UP_RULE,
        `No auction has failed to sell the ${service} positions of ${defaulter}.`,
      );
    }
    const prices = findPrices(state, request);
    if (isRejection(prices)) return prices;

    const byRule = minutesAfter(resultAt, 60 * consultationHours.in(state));
    const closesAt = tokyoTime(request.closesAt ?? byRule);
    const consultation = nextId(state, 'TU', defaulter);
    const survivors = survivorsIn(state, service);
    const earlier = [...state.closeOuts.consultations.values()].filter(
      (each) => matterKey(each) === matterKey(request),
    );
    const text = `Say by ${closesAt} whether you agree to the tear-up ${consultation}.`;
    return (
      refuseUnlessAfter(closesAt, now) ??
      (closesAt === byRule ? undefined : refuseUnlessAfter(closesAt, byRule)) ?? [
        ...earlier.map((each) =>
          TearUpConsultationEnded({ consultation: each.consultation, outcome: 'superseded' }),
        ),
        TearUpProposed({ consultation, defaulter, service, prices, survivors, closesAt, reason, reference }),
        ...circulate(survivors, {
          kind: 'tear-up-proposed',
          rule: TEAR_UP_RULE,
          text,
          figures: { consultation, closesAt },
        }),
      ]
    );
  },
});

export const answerTearUp = defineCommand({
  name: 'answer-tear-up',
  summary: 'Agree to a tear-up, or object. The last answer in time stands (COM-22(1))',
  body: AnswerTearUp,
  roles: ['participant'],
  actsFor: ({ participant }) => participant,
  decide(state, answer, { now }) {
    const consultation = state.closeOuts.consultations.get(answer.consultation);
    if (!consultation?.survivors.includes(answer.participant)) return noConsultation(answer.consultation);
    const { closesAt } = consultation;
    if (hasPassed(closesAt, now)) {
      return reject('consultation-over', TEAR_UP_RULE, `Answers were taken until ${closesAt}.`, { closesAt });
    }
    return refuseIfDefaulted(participantNamed(state, answer.participant)) ?? [TearUpAnswered(answer)];
  },
});

export const extendTearUpConsultation = defineCommand({
  name: 'extend-tear-up-consultation',
  summary: 'Give the survivors longer to answer (COM-22(2))',
  body: ExtendConsultation,
  decide(state, request, { now }) {
    const found = findConsultation(state, request);
    if (isRejection(found)) return found;
    const extension = { consultation: found.consultation, closesAt: tokyoTime(request.closesAt) };
    const text = `Answers to the tear-up ${found.consultation} are now taken until ${extension.closesAt}.`;
    return (
      refuseUnlessAfter(extension.closesAt, found.closesAt > now ? found.closesAt : now) ?? [
        TearUpConsultationExtended(extension),
        ...circulate(found.survivors, {
          kind: 'consultation-extended',
          rule: TEAR_UP_RULE,
          text,
          figures: extension,
        }),
      ]
    );
  },
});
