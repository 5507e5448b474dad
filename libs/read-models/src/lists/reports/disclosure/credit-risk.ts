import { CURRENCIES, type Fund, FUNDS, MarginModel, YEN } from '@seisan/clearing';
import { big, type Decimal, decimal, type Numeric, roundHalfUp, sumOf } from '@seisan/kernel';
import { collateral } from '../../house/collateral';
import { defaultCharges, defaults } from '../../house/defaults';
import { clearingFunds, fundRequirements } from '../../house/funds';
import { clearingHouse } from '../../house/identifiers';
import { marginBalances } from '../../house/margin';
import { Close } from '../../house/moment';
import { portings } from '../../house/portings';
import { settlementInstructions } from '../../house/settlement';
import { exposuresAt } from '../coverage';
import { defaultResourcesAt, requiredIn } from '../default-resources';
import { count, type Entry, type Period, says, yen } from './entry';
import { Holders } from './holders';
import { modelOf, valueAt } from './parameter-history';
import { mean, peak, sumOfLargest, totalsBy } from './statistics';

const OVER_A_YEAR = [
  ['PeakDayAmountInPrevious12Months', peak],
  ['MeanAverageOverPrevious12Months', (values: readonly Numeric[]): Numeric => mean(values)],
] as const;

/** A participant makes one deposit for all the funds, which is shared among them as its requirements are. */
function postedFor(close: Close, fund: Fund): Big {
  const deposits = totalsBy(
    close.all(collateral, { purpose: 'clearing-fund' }),
    (each) => each.account,
    (each) => each.value,
  );
  const parts = close.all(fundRequirements).map(({ account, funds }) => {
    const required = sumOf(Object.values(funds));
    return required.eq(0)
      ? 0
      : big(deposits.get(account) ?? 0)
          .times(requiredIn(funds, fund))
          .div(required);
  });
  return roundHalfUp(sumOf(parts));
}

export function* prefundedResources(period: Period): Generator<Entry> {
  const { close } = period;
  for (const { fund: service, reserve, secondReserve, required, committed } of defaultResourcesAt(
    close,
    close.date,
  )) {
    const place = { service };
    yield yen('4.1.1', reserve, place);
    yield yen('4.1.2', secondReserve, place);
    yield yen('4.1.3', 0, place);
    yield yen('4.1.4', required, place);
    yield yen('4.1.5', postedFor(close, service), place);
    yield committed === undefined ? says('4.1.8', 'Not capped', place) : yen('4.1.8', committed, place);
    yield says(
      '4.4.1',
      `Cover ${(valueAt(period, `${service}-fund`) as { groupsCovered: number }).groupsCovered}`,
      place,
    );
    yield count('4.4.2', (valueAt(period, modelOf(service)) as MarginModel).horizonDays, place);
  }
  yield yen('4.1.5', sumOf(close.all(collateral, { purpose: 'clearing-fund' }).map(({ value }) => value)));
  const [{ thirdPartyFunds, thirdPartyCommitments } = {}] = close.all(clearingHouse);
  if (thirdPartyFunds !== undefined) yield yen('4.1.6', thirdPartyFunds);
  if (thirdPartyCommitments !== undefined) yield yen('4.1.10', thirdPartyCommitments);
}

function prefundedAt(close: Close, fund: Fund): Big {
  const { reserve = '0', secondReserve = '0' } =
    defaultResourcesAt(close, close.date).find((each) => each.fund === fund) ?? {};
  return postedFor(close, fund).plus(reserve).plus(secondReserve);
}

/** A sizing from before the largest group's loss was kept gives its loss in the scenario that sized the fund. */
export function* stressLosses({ year, close: last }: Period): Generator<Entry> {
  for (const service of FUNDS) {
    const days = year.flatMap((close) => {
      const sizing = close.get(clearingFunds, `${service} ${close.date}`);
      if (!sizing) return [];
      const losses = sizing.groups.map(({ uncovered }) => uncovered);
      const [one = sumOfLargest(1, losses), two = sumOfLargest(2, losses)] = sizing.largest ?? [];
      return { close, one, two };
    });
    if (days.length === 0) continue;
    const inQuarter = days.filter(({ close }) => close.quarter === last.quarter);
    const resources = inQuarter.map(({ close }) => prefundedAt(close, service));
    for (const [key, loss, daysOver, excess] of [
      ['one', '4.4.3', '4.4.4', '4.4.5'],
      ['two', '4.4.7', '4.4.8', '4.4.9'],
    ] as const) {
      for (const [description, over] of OVER_A_YEAR)
        yield yen(loss, over(days.map((day) => day[key])), { service, description });
      const excesses = inQuarter
        .map((day, place) => big(day[key]).minus(resources[place] ?? 0))
        .filter((each) => each.gt(0));
      yield count(daysOver, excesses.length, { service });
      yield yen(excess, peak(excesses), { service, description: 'AmountExceeded' });
    }
  }
}

/** What groups' accounts came to owe beyond the margin of the close before. One account's margin never offsets another's. */
export function* actualExposures({ all, year, close: last }: Period): Generator<Entry> {
  const holders = new Holders(last);
  const days = year.flatMap((close) => {
    const before = all[all.indexOf(close) - 1];
    if (!before) return [];
    const { exceptions } = exposuresAt(close, before);
    return [
      totalsBy(
        exceptions,
        ({ account }) => holders.groupOf(holders.participantOf(account)),
        ({ excess }) => excess,
      ),
    ];
  });
  if (days.length === 0) return;
  for (const [item, groups] of [
    ['4.4.6', 1],
    ['4.4.10', 2],
  ] as const) {
    for (const [description, over] of OVER_A_YEAR)
      yield yen(item, over(days.map((day) => sumOfLargest(groups, day.values()))), { description });
  }
}

export function* largestPayments({ year, close }: Period): Generator<Entry> {
  const holders = new Holders(close);
  const payments = year.flatMap(({ date }) =>
    close.all(settlementInstructions, { valueDate: date, direction: 'pay' }),
  );
  // What was put off or replaced is due under another instruction.
  const due = payments.filter(({ status }) => !['deferred', 'cancelled'].includes(status));
  for (const unit of CURRENCIES) {
    const inCurrency = due.filter(({ currency = YEN }) => currency === unit);
    if (inCurrency.length === 0) continue;
    const totals = totalsBy(
      inCurrency,
      (each) => `${each.valueDate} ${holders.groupOf(each.participant)}`,
      ({ amount = '0' }) => amount,
    );
    yield { item: '7.3.4', description: 'SameDayPayment_Total', value: peak([...totals.values()]), unit };
  }
}

export function* defaultsInQuarter({ close, quarter, all }: Period): Generator<Entry> {
  const before = all.at(-quarter.length - 1)?.date ?? '';
  const defaulters = close
    .all(defaults)
    .filter(({ declaredOn = '' }) => declaredOn > before && declaredOn <= close.date);
  if (defaulters.length === 0) return;
  const totalOf = (key: 'ownResources' | 'losses'): Decimal =>
    decimal(sumOf(defaulters.flatMap((each) => Object.values(each[key] ?? {}))));
  const ids = new Set(defaulters.map(({ participant }) => participant));
  const tiers = totalsBy(
    close.all(defaultCharges).filter(({ defaulter }) => ids.has(defaulter)),
    ({ tier }) => tier,
    ({ amount }) => amount,
  );
  yield says(
    '13.1.1',
    `Defaults: ${ids.size}. The defaulters' deposits met JPY ${totalOf('ownResources')}, and left JPY ${totalOf('losses')}`,
  );
  yield says(
    '13.1.2',
    Array.from(tiers, ([tier, amount]) => `${tier} JPY ${decimal(amount)}`).join(', ') || 'None',
  );

  // An account that had margin to keep at the close before its participant's default had positions.
  const ported = new Set(close.all(portings, { status: 'ported' }).map(({ account }) => account));
  const clients = defaulters.flatMap(({ participant, declaredOn = '' }) => {
    const eve = all.findLast(({ date }) => date < declaredOn);
    const holders = eve && new Holders(eve);
    return (eve?.all(marginBalances, { participant }) ?? []).filter(
      ({ account, requirement }) => requirement !== '0' && holders?.segregationOf(account) !== 'house',
    );
  });
  const moved = clients.filter(({ account }) => ported.has(account)).length;
  yield says('13.1.3.1', `${clients.length - moved} of ${clients.length} client accounts`);
  yield says('13.1.3.2', `${moved} of ${clients.length} client accounts`);
}
