import { big, type Decimal, decimal, isRejection, known } from '@seisan/kernel';
import { ownersIn } from '../../../house/books/balances';
import { BOOKS } from '../../../house/books/chart';
import { amendmentOf, decideAmendment } from '../../../house/corrections/amendment';
import { planRestatements, type Restatement } from '../../../house/corrections/correction';
import { afterRestating } from '../../../house/corrections/margin-again';
import { businessDaysAfter } from '../../../house/day/business-days';
import { defineCommand, type Stage, type WithListed } from '../define';
import { checkedSeries } from '../list-instrument';
import { NIGHT_BOOKS } from '../night/books';
import { findSeries, productOf, seriesOf } from '../series';
import { serviceOf } from '../service-of';
import { isOption, Series } from '../terms';
import { InstrumentAmended, MarkCorrected } from './events';

class AmendInstrument extends amendmentOf(Series) {}

function accountsIn(state: WithListed, { instrument }: Series): string[] {
  const { balances, listed, closes } = state;
  const books = [BOOKS.long, BOOKS.short, NIGHT_BOOKS.long, NIGHT_BOOKS.short].map((book) =>
    ownersIn(balances, book),
  );
  const holders = [...books, listed.carriedValues, listed.nightValues].flatMap((owners) =>
    [...owners].filter(([, holdings]) => holdings.has(instrument)).map(([account]) => account),
  );
  return [...new Set([...holders, ...(closes.marks.get(instrument)?.earned.keys() ?? [])])].sort();
}

/** Every yen that a future has paid, or is carried at, is in proportion to its multiplier. */
function restatementsOf(state: WithListed, series: Series, wasMultiplier: Decimal): Restatement[] {
  const { instrument, multiplier } = series;
  const { listed, closes, day } = state;
  const marks = closes.marks.get(instrument);
  const change = (yen: Decimal = '0'): Decimal =>
    decimal(big(yen).div(wasMultiplier).times(multiplier).minus(yen));
  const valueDate = marks && businessDaysAfter(state, marks.markedOn, 1);
  return accountsIn(state, series).map((account) => {
    const variation = change(marks?.earned.get(account));
    const carried = change(listed.carriedValues.get(account)?.get(instrument));
    const night = change(listed.nightValues.get(account)?.get(instrument));
    const mark = {
      account,
      instrument,
      date: marks?.markedOn ?? day.businessDate,
      variation,
      carried,
      night,
    };
    return {
      unit: account,
      differences: [
        { account, service: serviceOf(state, account, series), instrument, amount: variation, valueDate },
      ],
      events: [variation, carried, night].every((yen) => yen === '0') ? [] : [MarkCorrected(mark)],
    };
  });
}

function obstaclesTo(state: WithListed, was: Series, series: Series): string[] {
  const isResized = !big(was.multiplier).eq(series.multiplier);
  const isRecast = (['kind', 'underlying', 'future', 'cascades'] as const).some(
    (term) => was[term] !== series[term],
  );
  const options = [...state.listed.series.values()].filter(({ future }) => future === was.instrument);
  const outlives = options.filter(({ lastTradingDay }) => lastTradingDay >= series.lastTradingDay);
  const held = (each: Series): string[] =>
    accountsIn(state, each).map((account) => `${account} has dealt in ${each.instrument}`);
  // An option's premiums are netted as they arise, and a year's lot must go on adding up to its months'.
  const isBeyondRestating = isRecast || (isResized && (isOption(was) || was.deliveryPeriod !== undefined));
  return [
    ...(isBeyondRestating ? held(was) : []),
    ...(isRecast || isResized ? options : outlives).flatMap(held),
  ];
}

const restatePositions: Stage<AmendInstrument> = {
  name: 'restate-at-multiplier',
  plan: (state, _context, { instrument }) =>
    planRestatements(
      state,
      restatementsOf(state, seriesOf(state, instrument), known(state.closes.replaced, 'the old multiplier')),
    ),
};

/** What the old kind had and the new one cannot is dropped, unless the amendment gives it. */
function amended(was: Series, terms: Partial<Series>): Series {
  if (terms.kind === undefined || terms.kind === was.kind) return { ...was, ...terms };
  const { right, strike, future, basket, deliveryDay, ...common } = was;
  const { style, settlesIn } = productOf({ kind: terms.kind });
  return {
    ...common,
    ...(style === 'option' && { right, strike }),
    ...(settlesIn === productOf(was).settlesIn && { future, basket, deliveryDay }),
    ...terms,
  };
}

export const amendInstrument = defineCommand({
  name: 'amend-instrument',
  summary:
    "Correct a series' terms, and the variation and margin that depend on them. Terms that you leave out do not change",
  body: AmendInstrument,
  secondApproval: true,
  decide(state, { reason, reference, ...terms }, context) {
    const { instrument } = terms;
    const was = findSeries(state, instrument);
    if (isRejection(was)) return was;
    const series = checkedSeries(state, amended(was, terms), was);
    if (isRejection(series)) return series;
    return decideAmendment(state, context, {
      reason,
      reference,
      was,
      amended: series,
      obstacles: obstaclesTo(state, was, series),
      restatements: () => restatementsOf(state, series, was.multiplier),
      event: InstrumentAmended({ series, was }),
    });
  },
  stages: [restatePositions, ...afterRestating((_state, { instrument }: AmendInstrument) => [instrument])],
});
