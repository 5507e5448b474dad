import {
  type Decimal,
  Field,
  type IsoDate,
  isRejection,
  known,
  move,
  negate,
  type Place,
  type Posting,
} from '@seisan/kernel';
import { Judgement, underlyingId } from '../../../fields';
import { TRANSIT, YEN } from '../../../house/books/chart';
import { nextBusinessDay } from '../../../house/day/business-days';
import { inOneUnit, planFor } from '../../../house/define';
import { defineCommand, defineEvent, type Stage, type WithCash } from '../define';
import { obligationBook, whenIssuedBook } from '../obligations';
import type { WhenIssuedTerms } from '../state';
import { fourthDay, holdingsIn, holdingSubjects, holdingUnit, type WhenIssuedHolding } from './marks';
import { findWhenIssued } from './terms';

interface Outcome {
  readonly account: string;
  readonly instrument: string;
  readonly quantity: number;
  /** Yen that the account receives on `valueDate`. Negative: pays. */
  readonly amount: Decimal;
  readonly valueDate: IsoDate;
}

export const WhenIssuedFellDue = defineEvent<Outcome & { readonly deliverable: string }>({
  type: 'WhenIssuedFellDue',
  summary: 'When-issued trades became deliveries.',
  subjects: holdingSubjects,
});

export const WhenIssuedUnwound = defineEvent<Outcome>({
  type: 'WhenIssuedUnwound',
  summary: "An account's when-issued trades were cancelled, and its marks given back.",
  subjects: holdingSubjects,
});

export const WhenIssuedEnded = defineEvent<
  { readonly instrument: string; readonly outcome: 'delivered' | 'cancelled' } & Partial<Judgement>
>({
  type: 'WhenIssuedEnded',
  summary: 'When-issued trading in an issue was delivered or cancelled.',
  audience: 'public',
  subjects: ({ instrument }) => [`instrument:${instrument}`],
  evolve({ cash }, { instrument }) {
    cash.whenIssued.delete(instrument);
  },
});

function toTransit({ terms: { instrument }, account, quantity, money }: WhenIssuedHolding): Posting[] {
  const held: Place = [whenIssuedBook(instrument), account];
  return [...move(String(quantity), instrument, held, TRANSIT), ...move(money, YEN, held, TRANSIT)];
}

function settlingNext(state: WithCash): WhenIssuedTerms[] {
  const tomorrow = nextBusinessDay(state);
  return Array.from(state.cash.whenIssued.values(), ({ terms }) => terms).filter(
    ({ settlementDate }) => settlementDate <= tomorrow,
  );
}

/** SEC-47(3), 69: outside DVP, at the last mark. Until this eve of settlement it can still be cancelled. */
const deliverWhenIssued: Stage = {
  name: 'deliver-when-issued',
  plan: (state) =>
    planFor(
      settlingNext(state).flatMap((terms) => holdingsIn(state, terms)),
      holdingUnit,
      (holding) => {
        const { terms, account, quantity, money: amount } = holding;
        const { instrument, deliverable } = terms;
        const valueDate = nextBusinessDay(state);
        const due: Place = [obligationBook('non-dvp', valueDate), account];
        return [
          WhenIssuedFellDue({ account, instrument, deliverable, quantity, amount, valueDate }, [
            ...toTransit(holding),
            ...move(String(quantity), deliverable, TRANSIT, due),
            ...move(amount, YEN, TRANSIT, due),
          ]),
        ];
      },
    ),
};

const endDelivered: Stage = {
  name: 'end-delivered-when-issued',
  plan: (state) =>
    planFor(
      settlingNext(state),
      ({ instrument }) => instrument,
      ({ instrument }) => [WhenIssuedEnded({ instrument, outcome: 'delivered' })],
    ),
};

export const DELIVERING_WHEN_ISSUED: readonly Stage[] = [deliverWhenIssued, endDelivered];

class CancelWhenIssued extends Judgement {
  @Field(underlyingId)
  instrument!: string;
}

/** The trades are void, so every mark is given back, after the last of them has been paid. */
const unwind: Stage<CancelWhenIssued> = {
  name: 'unwind-when-issued',
  plan(state, _context, { instrument }) {
    const { terms, marks } = known(state.cash.whenIssued.get(instrument), instrument);
    const holdings = new Map(holdingsIn(state, terms).map((holding) => [holding.account, holding]));
    return {
      units: new Set([...holdings.keys(), ...marks.keys()]),
      run(account) {
        const holding = holdings.get(account) ?? { terms, account, quantity: 0, money: '0' };
        const amount = negate(marks.get(account) ?? '0');
        const valueDate = fourthDay(state);
        return [
          WhenIssuedUnwound({ account, instrument, quantity: holding.quantity, amount, valueDate }, [
            ...toTransit(holding),
            ...move(amount, YEN, TRANSIT, [obligationBook('non-dvp', valueDate), account]),
          ]),
        ];
      },
    };
  },
};

export const cancelWhenIssued = defineCommand({
  name: 'cancel-when-issued',
  summary: 'Dissolve every when-issued trade in an issue that will not be issued (SEC-83)',
  body: CancelWhenIssued,
  decide(state, { instrument }) {
    const issue = findWhenIssued(state, instrument);
    return isRejection(issue) ? issue : [];
  },
  stages: [
    unwind,
    {
      name: 'end-cancelled-when-issued',
      plan: (_state, _context, cancellation) =>
        inOneUnit(() => [WhenIssuedEnded({ ...cancellation, outcome: 'cancelled' })]),
    },
  ],
});
