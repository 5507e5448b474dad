import { type Decimal, type DomainEvent, hasPassed, isRejection, known, reject } from '@seisan/kernel';
import { findOpenCase } from '../../../house/defaults/case';
import { refuseIfUnderAuction } from '../../../house/defaults/defaulter-accounts';
import { inOneUnit, planFor } from '../../../house/define';
import { houseAccountOf, participantNamed } from '../../../house/membership/members';
import { defineCommand, defineEvent, type Stage, type WithListed } from '../define';
import { type Position, positionOf, unitOfPosition } from '../positions';
import { seriesOf } from '../series';
import {
  consultationNamed,
  ConsultationReference,
  consultationSubjects,
  findConsultation,
  positionsUnder,
  TEAR_UP_RULE,
  TearUpConsultationEnded,
} from './consultation';
import { handOver, netOf, offsetBothSides, offsetLots, realiseDifferences } from './listed-lots';
import type { Consultation } from './state';
import { shareTearUp } from './tear-up-shares';

export const TearUpAllotted = defineEvent<
  ConsultationReference & { readonly instrument: string; readonly lots: Record<string, number> }
>({
  type: 'TearUpAllotted',
  summary: "A defaulter's lots in a series were shared among survivors for a tear-up.",
  audience: 'confidential',
  subjects: consultationSubjects,
  evolve(state, allotment) {
    consultationNamed(state, allotment).allotted.set(allotment.instrument, allotment.lots);
  },
});

export const PositionTornUp = defineEvent<
  ConsultationReference & {
    readonly account: string;
    readonly instrument: string;
    readonly quantity: number;
    readonly price: Decimal;
  }
>({
  type: 'PositionTornUp',
  summary: "A survivor's lots were ended against a defaulter's.",
  subjects: (torn) => [
    ...consultationSubjects(torn),
    `account:${torn.account}`,
    `instrument:${torn.instrument}`,
  ],
});

function positionsInPlan(state: WithListed, plan: Consultation): Position[] {
  return positionsUnder(state, plan).filter(({ series }) => Object.hasOwn(plan.prices, series.instrument));
}

function priceIn({ prices }: Consultation, instrument: string): Decimal {
  return known(prices[instrument], `the plan's price for ${instrument}`);
}

function thoseAgreeing(state: WithListed, { answers }: Consultation): string[] {
  return [...answers]
    .filter(([id, agrees]) => agrees && participantNamed(state, id).status === 'active')
    .map(([id]) => id);
}

function stage(
  name: string,
  plan: (state: WithListed, consultation: Consultation) => ReturnType<Stage['plan']>,
): Stage<ConsultationReference> {
  return { name, plan: (state, _context, reference) => plan(state, consultationNamed(state, reference)) };
}

/** Each customer's position ends at the plan's price, against the house account, which leaves one net to share. */
const gatherInHouse = stage('gather-in-house', (state, plan) => {
  const house = houseAccountOf(plan.defaulter);
  const customers = positionsInPlan(state, plan).filter(({ account }) => account !== house);
  return planFor(customers, unitOfPosition, (position) => {
    const { account: from, series } = position;
    const handover = {
      ...netOf(position),
      from,
      to: house,
      price: priceIn(plan, series.instrument),
      rule: TEAR_UP_RULE,
    };
    return [...offsetBothSides(position), ...handOver(state, series, handover)];
  });
});

/** Recorded before any lot ends, because ending some would change the shares of the rest. */
const allotTearUp = stage('allot-tear-up', (state, plan) =>
  planFor(positionsInPlan(state, plan), unitOfPosition, (position) => {
    const { series, long, short } = position;
    const survivors = thoseAgreeing(state, plan).flatMap((participant) =>
      participantNamed(state, participant).accounts.map((account) => ({
        participant,
        ...positionOf(state, account, series),
      })),
    );
    const shares = Array.from(
      shareTearUp(long - short, survivors),
      ([account, lots]) => [account, lots * Math.sign(long - short)] as const,
    );
    return [
      ...offsetBothSides(position),
      TearUpAllotted({
        consultation: plan.consultation,
        instrument: series.instrument,
        lots: Object.fromEntries(shares),
      }),
    ];
  }),
);

const endAllottedLots = stage('end-allotted-lots', (state, plan) =>
  planFor(
    [...plan.allotted].flatMap(([instrument, shares]) =>
      Object.entries(shares).map(([account, lots]) => ({ instrument, account, lots })),
    ),
    ({ instrument, account }) => `${instrument} ${account}`,
    ({ instrument, account, lots }): DomainEvent[] => {
      const [quantity, price] = [Math.abs(lots), priceIn(plan, instrument)];
      const from = houseAccountOf(plan.defaulter);
      return [
        PositionTornUp({ consultation: plan.consultation, account, instrument, quantity, price }),
        ...handOver(state, seriesOf(state, instrument), {
          side: lots > 0 ? 'buy' : 'sell',
          quantity,
          from,
          to: account,
          price,
          rule: TEAR_UP_RULE,
        }),
        ...offsetLots(account, instrument, quantity),
      ];
    },
  ),
);

export const tearUpPositions = defineCommand({
  name: 'tear-up-positions',
  summary: "End a defaulter's positions against those of the survivors that agreed (COM-22(3))",
  body: ConsultationReference,
  decide(state, reference, { now }) {
    const plan = findConsultation(state, reference);
    if (isRejection(plan)) return plan;
    const { defaulter, service, closesAt, survivors, answers } = plan;
    const found = findOpenCase(state, defaulter);
    if (isRejection(found)) return found;
    if (!hasPassed(closesAt, now) && answers.size < survivors.length) {
      return reject(
        'consultation-still-open',
        TEAR_UP_RULE,
        `Answers are taken until ${closesAt}, and not all are in.`,
        { closesAt },
      );
    }
    if (thoseAgreeing(state, plan).length === 0)
      return reject('nobody-agreed', TEAR_UP_RULE, 'No survivor has agreed to the plan.');
    return (
      refuseIfUnderAuction(state, defaulter, participantNamed(state, defaulter).accounts, [service]) ?? []
    );
  },
  stages: [
    gatherInHouse,
    allotTearUp,
    endAllottedLots,
    realiseDifferences(
      (state, reference: ConsultationReference) => consultationNamed(state, reference).defaulter,
    ),
    stage('end-consultation', (_state, { consultation }) =>
      inOneUnit(() => [TearUpConsultationEnded({ consultation, outcome: 'carried-out' })]),
    ),
  ],
});
