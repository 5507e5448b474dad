import { type Decimal, isRejection, known, move, proRata, reject, type Rejection } from '@seisan/kernel';
import { BOOKS, TRANSIT } from '../../../house/books/chart';
import { forLatest } from '../../../house/day/plans';
import { planFor } from '../../../house/define';
import { exercisePrice } from '../closing-prices';
import type { Stage, WithListed } from '../define';
import { holdersIn, planByPosition, type Position, positionOf } from '../positions';
import { expiresToday, intrinsicValue, productOf } from '../series';
import type { Declarations } from '../state';
import { isOption, type OptionSeries, type Series } from '../terms';
import { OptionAssigned, OptionExercised, SpentLotsEnded } from './events';
import { proceedsOf } from './proceeds';
import { findShare } from './shares';

/** Whether it is an option that can be exercised at this close. */
function isInPlay(state: WithListed, series: Series): series is OptionSeries {
  return (
    isOption(series) && (expiresToday(state, series) || state.listed.declarations.has(series.instrument))
  );
}

/** SEC-73-4(3), 73-18(3), 73-28(4): at expiry, what is in the money is exercised unless waived. */
export function lotsExercisedAt(
  series: OptionSeries,
  price: Decimal,
  long: number,
  { exercised = 0, waived = 0 }: Partial<Declarations>,
  isAutomatic: boolean,
): { quantity: number; automatic: number } {
  const inTheMoney = intrinsicValue(series, price).gt(0);
  if (!inTheMoney && productOf(series).settlesIn === 'cash') return { quantity: 0, automatic: 0 };
  const declared = Math.min(exercised, long);
  const automatic = inTheMoney && isAutomatic ? Math.max(long - declared - waived, 0) : 0;
  return { quantity: declared + automatic, automatic };
}

function lotsExercised(
  state: WithListed,
  { account, series, long }: Position<OptionSeries>,
): { quantity: number; automatic: number } {
  const declared = state.listed.declarations.get(series.instrument)?.get(account) ?? {};
  const suspended = state.listed.manualExercise.get(series.kind) === state.day.businessDate;
  const price = known(exercisePrice(state, series), 'an exercise price');
  return lotsExercisedAt(series, price, long, declared, !suspended && expiresToday(state, series));
}

/** Asked once the prices are known to be in. */
export function refuseIfShareUnknown(state: WithListed): Rejection | undefined {
  const unregistered = holdersIn(
    state,
    (series): series is OptionSeries =>
      isInPlay(state, series) &&
      productOf(series).settlesIn === 'shares' &&
      isRejection(findShare(state, series)),
  );
  const [unknown] =
    [...unregistered].find(([series, accounts]) =>
      accounts.some((account) => lotsExercised(state, positionOf(state, account, series)).quantity > 0),
    ) ?? [];
  if (!unknown) return undefined;
  const { instrument, underlying } = unknown;
  const detail = `${instrument} is exercised today, so ${underlying} must be registered as a share, with its trading unit.`;
  return reject('share-not-registered', 'SEC-55', detail, { instrument, underlying });
}

export const exerciseOptions: Stage = {
  name: 'exercise-at-expiry',
  plan: (state) =>
    planByPosition(
      state,
      holdersIn(state, (series) => isInPlay(state, series)),
      (position) => {
        const { quantity, automatic } = lotsExercised(state, position);
        if (quantity === 0) return [];
        const { exercise, postings, events } = proceedsOf(state, { ...position, role: 'holder', quantity });
        return [OptionExercised({ ...exercise, automatic }, postings), ...events];
      },
    ),
};

/**
 * SEC-73-5, 73-19, 73-29, pro rata to gross short positions. The lots stay on the books until a later stage, so
 * a close that resumes here works out the same shares.
 */
export const assignExercises: Stage = {
  name: 'assign-exercises',
  plan(state) {
    const { exercised } = state.listed;
    const holders = holdersIn(
      state,
      (series): series is OptionSeries => isInPlay(state, series) && exercised.has(series.instrument),
    );
    const sharesIn = forLatest((series: OptionSeries) => {
      const shorts = (holders.get(series) ?? [])
        .map((account): [string, number] => [account, positionOf(state, account, series).short])
        .filter(([, short]) => short > 0);
      return proRata(exercised.get(series.instrument) ?? 0, new Map(shorts));
    });

    return planByPosition(state, holders, ({ account, series }) => {
      const quantity = sharesIn(series).get(account)?.toNumber() ?? 0;
      if (quantity === 0) return [];
      const { exercise, postings, events } = proceedsOf(state, { account, series, role: 'writer', quantity });
      return [OptionAssigned(exercise, postings), ...events];
    });
  },
};

export const endSpentLots: Stage = {
  name: 'end-spent-lots',
  plan: (state) =>
    planFor(
      [...state.listed.spentLots].flatMap(([instrument, byAccount]) =>
        [...byAccount].map(([account, lots]) => ({ account, instrument, ...lots })),
      ),
      ({ instrument, account }) => `${instrument} ${account}`,
      (spent) => [
        SpentLotsEnded(spent, [
          ...move(String(spent.long), spent.instrument, [BOOKS.long, spent.account], TRANSIT),
          ...move(String(spent.short), spent.instrument, TRANSIT, [BOOKS.short, spent.account]),
        ]),
      ],
    ),
};
