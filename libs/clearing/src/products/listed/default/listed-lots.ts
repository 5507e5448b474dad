import { type Decimal, type DomainEvent, move, negate, type Subject } from '@seisan/kernel';
import { addHolding } from '../../../house/books/balances';
import { TRANSIT, YEN } from '../../../house/books/chart';
import { caseSubjects, countFuturesResult, resultOf } from '../../../house/defaults/case';
import { planFor } from '../../../house/define';
import { participantNamed, participantOf } from '../../../house/membership/members';
import type { Service } from '../../../house/services';
import { accrue } from '../../../house/settlement/accruals';
import type { Side } from '../../../house/trades/sides';
import { considerationFor } from '../consideration';
import { defineEvent, type Stage, type WithListed } from '../define';
import { lotsPosting, type Position, positionOf, positionsOf } from '../positions';
import { productOf, seriesOf } from '../series';
import { serviceOf } from '../service-of';
import type { Series } from '../terms';
import { movePosition } from '../transfer/move-position';

/** The steps that every way of closing out a future or an option is made of. */

interface InSeries {
  readonly account: string;
  readonly instrument: string;
}

const subjects = ({ account, instrument }: InSeries): Subject[] => [
  `account:${account}`,
  `instrument:${instrument}`,
];

/** A declaration of exercise or waiver goes too, since the lots that it spoke for may be among them. */
export const LotsOffset = defineEvent<InSeries & { readonly quantity: number }>({
  type: 'LotsOffset',
  summary: "A defaulter's long and short lots were set against each other.",
  subjects,
  evolve({ listed }, { account, instrument }) {
    const byAccount = listed.declarations.get(instrument);
    if (byAccount?.delete(account) && byAccount.size === 0) listed.declarations.delete(instrument);
  },
});

interface Realisation extends InSeries {
  readonly defaulter: string;
  readonly service: Service;
  /** A future's difference since its last mark, or an option's premium. */
  readonly of: 'difference' | 'premium';
  /** Yen gained, or if negative lost. */
  readonly result: Decimal;
}

export const CloseOutRealised = defineEvent<Realisation>({
  type: 'CloseOutRealised',
  summary: "The gain or loss on closing out a defaulter's positions was booked to its default.",
  subjects: (realised) => [...caseSubjects(realised), ...subjects(realised)],
  evolve(state, { account, instrument, service, of, result }) {
    if (of === 'difference') addHolding(state.listed.carriedValues, account, instrument, result);
    if (service !== productOf(seriesOf(state, instrument)).qualification)
      countFuturesResult(state, account, result);
  },
});

export function positionsAcross(state: WithListed, accounts: readonly string[]): Position[] {
  return accounts.flatMap((account) => positionsOf(state, account));
}

/** What is left of a position once its two sides are set against each other. */
export function netOf({ long, short }: Position): { readonly side: Side; readonly quantity: number } {
  return { side: long >= short ? 'buy' : 'sell', quantity: Math.abs(long - short) };
}

export function offsetLots(account: string, instrument: string, quantity: number): DomainEvent[] {
  if (quantity === 0) return [];
  return [
    LotsOffset({ account, instrument, quantity }, [
      lotsPosting(account, instrument, 'buy', -quantity),
      lotsPosting(account, instrument, 'sell', -quantity),
    ]),
  ];
}

export function offsetBothSides({ account, series, long, short }: Position): DomainEvent[] {
  return offsetLots(account, series.instrument, Math.min(long, short));
}

/** Takes an option's premium out of the next net payment and into the default. */
export function realisePremium(
  state: WithListed,
  account: string,
  series: Series,
  result: Decimal,
): DomainEvent[] {
  if (result === '0') return [];
  const service = serviceOf(state, account, series);
  const defaulter = participantOf(state, account).id;
  return [
    CloseOutRealised(
      { defaulter, account, instrument: series.instrument, service, of: 'premium', result },
      accrue(account, service, negate(result), resultOf(account, service)),
    ),
  ];
}

interface Handover {
  readonly side: Side;
  readonly quantity: number;
  readonly from: string;
  readonly to: string;
  readonly price: Decimal;
  readonly rule: string;
}

/** The taker settles at the next close, as for any trade. The defaulter's side goes into its default. */
export function handOver(state: WithListed, series: Series, handover: Handover): DomainEvent[] {
  const { side, quantity, from, price } = handover;
  if (quantity === 0) return [];
  const { premium = '0' } = considerationFor(series, price, quantity);
  return [
    movePosition(series, { ...handover, instrument: series.instrument }),
    ...realisePremium(state, from, series, side === 'buy' ? premium : negate(premium)),
  ];
}

/**
 * A future in which the defaulter has no lots left need not wait for the close to show what it cost. The other
 * side of that is in the survivors' next marks, which empty `transit` again. It does nothing for a survivor.
 */
export function realiseDifferences<Body>(
  participantIn: (state: WithListed, body: Body) => string,
): Stage<Body> {
  return {
    name: 'realise-differences',
    plan(state, _context, body) {
      const { id: defaulter, status, accounts } = participantNamed(state, participantIn(state, body));
      const carried = (status === 'defaulted' ? accounts : []).flatMap((account) =>
        Array.from(state.listed.carriedValues.get(account) ?? [], ([instrument, value]) => ({
          ...positionOf(state, account, seriesOf(state, instrument)),
          result: negate(value),
        })),
      );
      return planFor(
        carried.filter(({ long, short }) => long + short === 0),
        ({ account, series }) => `${series.instrument} ${account}`,
        ({ account, series, result }) => {
          const service = serviceOf(state, account, series);
          return [
            CloseOutRealised(
              { defaulter, account, instrument: series.instrument, service, of: 'difference', result },
              move(result, YEN, TRANSIT, resultOf(account, service)),
            ),
          ];
        },
      );
    },
  };
}
