import { add, type Decimal, entryOf, type IsoDate, type Posting } from '@seisan/kernel';
import { BOOKS } from '../../house/books/chart';
import { askLines } from '../../house/lines';
import { type Service, WATERFALL_OF } from '../../house/services';
import type { Origin } from '../../house/settlement/state';
import type { WithListed } from './define';
import { PRODUCTS } from './products';
import { productOf } from './series';
import { Series } from './terms';

/** The service that a gain or a loss counts in decides which waterfall bears it. */

/** IRS-77-2, 84-5: futures that have passed to a swap account are part of its swaps. */
export function serviceOf(state: WithListed, account: string, series: Series): Service {
  const passedTo = askLines(({ crossMargin }) =>
    crossMargin?.serviceOfPassed(state, account, series.instrument),
  );
  return passedTo ?? productOf(series).qualification;
}

/** For the `evolve` of a future's mark that goes into `accrued`. */
export function keepMark(
  state: WithListed,
  date: IsoDate,
  account: string,
  series: Series,
  yen: Decimal,
): void {
  const { listed } = state;
  const service = serviceOf(state, account, series);
  if (listed.lastMarks.date !== date) listed.lastMarks = { date, byAccount: new Map() };
  const marks = entryOf(listed.lastMarks.byAccount, account, (): Partial<Record<Service, Decimal>> => ({}));
  marks[service] = add(marks[service] ?? '0', yen);
}

/** The futures' differences in what a close has netted out of an account's accruals. */
export function marksIn({ listed, day }: WithListed, [book, account]: Posting): Origin[] {
  const { date, byAccount } = listed.lastMarks;
  if (book !== BOOKS.accrued || date !== day.businessDate) return [];
  const marks = Object.entries(byAccount.get(account) ?? {}) as [Service, Decimal][];
  return marks.map(([service, amount]) => ({ account, service, amount }));
}

/** Premium and exercise money go to the options that an account holds, or else to the defaulter's first listed service. */
export function serviceOfAccrued(
  state: WithListed,
  account: string,
  services: readonly Service[],
): Service | undefined {
  const held = [BOOKS.long, BOOKS.short]
    .flatMap((book) => [...(state.balances.get(book)?.get(account)?.keys() ?? [])])
    .flatMap((instrument) => state.listed.series.get(instrument) ?? []);
  const series = held.find((each) => 'strike' in each) ?? held[0];
  if (series) return PRODUCTS[series.kind].qualification;
  const listed: Service[] = ['index', 'jgb-futures', 'securities-options'];
  return [...listed, ...services.filter((each) => WATERFALL_OF[each] === 'commodity')].find((each) =>
    services.includes(each),
  );
}
