import { marketValue, type SecurityClass } from '@seisan/clearing';
import { big, type Decimal, type Numeric, roundHalfUp, sumOf } from '@seisan/kernel';
import { collateral } from '../../house/collateral';
import { Close } from '../../house/moment';
import { securities } from '../../house/securities';
import { type Entry, type Period, says, yen } from './entry';
import { Holders } from './holders';
import { valueAt } from './parameter-history';

/** The columns of 4.3 and 6.2. Cash is in the total alone, and gold and other commodities are never taken. */
const COLUMNS: readonly (readonly [column: number, classes: readonly SecurityClass[]])[] = [
  [5, ['jgb', 'jgb-floating', 'jgb-inflation-linked', 'jgb-strip']],
  [6, ['us-treasury', 'uk-gilt', 'german-government', 'french-government']],
  [7, ['government-guaranteed', 'special', 'supranational']],
  [8, ['municipal']],
  [9, ['corporate', 'convertible', 'exchangeable']],
  [10, ['share']],
  [11, []],
  [12, []],
  [13, ['fund', 'bond-fund']],
  [14, ['warrant', 'yen-foreign']],
];

interface Held {
  readonly account: string;
  /** Absent for cash. */
  readonly class?: SecurityClass;
  readonly PreHaircut: Numeric;
  readonly PostHaircut: Numeric;
}

const HAIRCUTS = ['PreHaircut', 'PostHaircut'] as const;

/** What counts for nothing has no price on record, and is nothing before haircuts too. */
function heldFor(close: Close, purpose: string): Held[] {
  return close
    .all(collateral, { purpose })
    .map(({ account, asset, quantity, price = '0', exchangeRate = '1', value }) => {
      const security = close.get(securities, asset);
      const worth =
        value === '0' ? big(0) : security ? marketValue(security, price, quantity) : big(quantity);
      return {
        account,
        class: security?.class,
        PreHaircut: roundHalfUp(worth.times(exchangeRate)),
        PostHaircut: value,
      };
    });
}

function* rowsOf(heading: string, held: readonly Held[], prefix = ''): Generator<Entry> {
  for (const haircut of HAIRCUTS) {
    const place = { description: prefix + haircut };
    const totalOf = (some: readonly Held[]): Numeric => sumOf(some.map((each) => each[haircut]));
    for (const [column, classes] of COLUMNS)
      yield yen(
        `${heading}.${column}`,
        totalOf(held.filter((each) => each.class && classes.includes(each.class))),
        place,
      );
    yield yen(`${heading}.15`, totalOf(held), place);
  }
}

function scheduleOf(period: Period): string {
  const rates = valueAt(period, 'collateral-rates-standard') as Record<string, Decimal[]>;
  const classes = Object.entries(rates).map(([kind, bands]) => `${kind} ${bands.join('/')}`);
  return `Yen, and at these percentages of market value, by remaining term where there are several: ${classes.join(', ')}`;
}

/** Collateral is deposited for an account and not for a service, so these are for the whole clearing house. */
export function* assetsHeld(period: Period): Generator<Entry> {
  const { close } = period;
  const [fund, margin] = [heldFor(close, 'clearing-fund'), heldFor(close, 'margin')];
  const holders = new Holders(close);
  const isHouse = ({ account }: Held): boolean => holders.segregationOf(account) === 'house';
  yield* rowsOf('4.3', fund);
  yield says('5.1.1', scheduleOf(period));
  yield says('5.2.1', 'As for margin');
  yield* rowsOf('6.2', margin.filter(isHouse), 'HouseIM_');
  yield* rowsOf(
    '6.2',
    margin.filter((each) => !isHouse(each)),
    'ClientIM_',
  );
  yield* rowsOf('6.2', margin, 'TotalIM_');

  const cashIn = (held: readonly Held[]): Numeric =>
    sumOf(held.filter((each) => !each.class).map((each) => each.PreHaircut));
  yield yen('16.1.1', cashIn(margin));
  yield yen('16.1.2', cashIn(fund));
}
