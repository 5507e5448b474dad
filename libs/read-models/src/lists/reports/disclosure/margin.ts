import { FUNDS, MarginModel } from '@seisan/clearing';
import { big, decimal, larger, roundHalfUp, sumOf } from '@seisan/kernel';
import { accountDays } from '../../house/account-days';
import { marginBalances, marginExplanations } from '../../house/margin';
import { Close } from '../../house/moment';
import { coverageOver } from '../coverage';
import { count, type Entry, type Period, says, share, yen } from './entry';
import { Holders, type Segregation } from './holders';
import { modelOf, valuesOf } from './parameter-history';
import { mean, peak, percent, totalsBy } from './statistics';

export const MARGINED_SERVICES = [...FUNDS, 'cash'] as const;

const ROWS: Readonly<Record<Segregation, string>> = {
  house: 'House_Net',
  individual: 'Client_Gross',
  omnibus: 'Client_Net',
};

/** With the services' own add-ons, and without those from measures against a participant. */
export function marginIn(close: Close, service: string): { account: string; required: Big }[] {
  return close
    .all(marginExplanations, { service })
    .map(({ account, requirement, addOn = '0' }) => ({ account, required: big(requirement).plus(addOn) }));
}

export function* marginRequired({ close }: Period): Generator<Entry> {
  const holders = new Holders(close);
  for (const service of MARGINED_SERVICES) {
    const totals = totalsBy(
      marginIn(close, service),
      ({ account }) => ROWS[holders.segregationOf(account, service)],
      ({ required }) => required,
    );
    for (const description of Object.values(ROWS))
      yield yen('6.1.1', totals.get(description) ?? 0, { service, description });
    yield yen('6.1.1', sumOf(totals.values()), { service, description: 'Total' });
  }
  yield yen('6.1.1', sumOf(close.all(marginBalances).map(({ requirement }) => requirement)), {
    description: 'Total',
  });
}

function adjustmentsOf({ decay, onlyScaled, withoutStress }: MarginModel): string {
  const scaling = `Moves scaled to current volatility (decay ${decay ?? ''})${onlyScaled ? '' : ', or as they were if that gives more'}`;
  return `${decay === undefined ? 'Moves as they were' : scaling}${withoutStress ? '' : '; stress scenarios added'}`;
}

/** Each is followed by the item that says since when it has been so. */
const FEATURES: readonly (readonly [item: number, describe: (model: MarginModel, name: string) => string])[] =
  [
    [1, ({ measure = 'expected-shortfall' }) => `Historical simulation, ${measure.replaceAll('-', ' ')}`],
    [3, (_, name) => name],
    [5, ({ scenarios, worstScenarios }) => decimal(percent(scenarios - worstScenarios, scenarios))],
    [7, ({ scenarios }) => `${scenarios} business days`],
    [9, adjustmentsOf],
    [11, ({ horizonDays }) => String(horizonDays)],
  ];

export function* marginModels(period: Period): Generator<Entry> {
  for (const service of MARGINED_SERVICES) {
    const name = modelOf(service);
    const history = valuesOf(period, name);
    for (const [item, describe] of FEATURES) {
      const texts = history.map(({ value }) => describe(value as MarginModel, name));
      const now = texts.at(-1) ?? '';
      const since = history[texts.findLastIndex((text) => text !== now) + 1]?.since ?? '';
      yield (item === 5 ? share : says)(`6.4.${item}`, now, { service });
      yield says(`6.4.${item + 1}`, since, { service });
    }
  }
}

export function* backtest({ all, year }: Period): Generator<Entry> {
  const days = [...coverageOver(all, (date) => date >= (year[0]?.date ?? ''))];
  const observations = sumOf(days.map((day) => day.observations));
  if (observations.eq(0)) return;
  const exceptions = sumOf(days.map((day) => day.exceptions));
  yield count('6.5.1.1', exceptions);
  yield says('6.5.1.2', 'Once a day');
  yield says('6.5.1.3', 'At the close of the business day');
  yield count('6.5.2', observations);
  yield share('6.5.3', percent(observations.minus(exceptions), observations));
  yield yen('6.5.4', peak(days.map(({ largest }) => largest)));
  yield yen('6.5.5', roundHalfUp(sumOf(days.map((day) => day.uncovered)).div(larger(exceptions, 1))));
}

export function* dailyFlows({ quarter }: Period): Generator<Entry> {
  const days = quarter.map((close) => {
    const rows = close.all(accountDays, { date: close.date });
    const paid = rows.map(({ variation = '0', currency }) =>
      larger(close.inYen(variation, currency).neg(), 0),
    );
    return { paid: roundHalfUp(sumOf(paid)), called: sumOf(rows.map(({ called }) => called ?? 0)) };
  });
  yield yen('6.6.1', mean(days.map(({ paid }) => paid)));
  yield yen('6.7.1', peak(days.map(({ paid }) => paid)));
  yield yen('6.8.1', peak(days.map(({ called }) => called)));
}
