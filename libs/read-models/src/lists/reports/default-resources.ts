import {
  CCP,
  type Contributions,
  type Fund,
  FUNDS,
  fundsBehind,
  type Reserve,
  RESERVES,
  securitiesWaterfall,
  specialChargeCap,
  WATERFALL_NAMES,
  type WaterfallName,
  WATERFALLS,
  YEN,
} from '@seisan/clearing';
import {
  big,
  type Decimal,
  decimal,
  Field,
  is,
  type IsoDate,
  known,
  larger,
  Optional,
  sumOf,
  truncate,
} from '@seisan/kernel';
import { balances } from '../house/books';
import { fundRequirements } from '../house/funds';
import type { Moment } from '../house/moment';
import { parameters } from '../house/parameters';

export class DefaultResources {
  @Field(is.oneOf(FUNDS)) fund!: Fund;
  @Field(is.unsignedDecimal, "Yen: the clearing house's own, used before the survivors'.") reserve!: Decimal;
  @Field(is.unsignedDecimal, 'Its own, used alongside the fund.') secondReserve!: Decimal;
  @Field(is.unsignedDecimal, "Participants' requirements, without add-ons.") required!: Decimal;
  @Optional(is.unsignedDecimal, 'The cap on special charges. Absent where there is none (SEC-79).')
  committed?: Decimal;
}

function valueOf<T>(
  moment: Moment,
  today: IsoDate,
  { name, initial }: Pick<Reserve, 'name'> & { initial: T },
): T {
  const amendment = moment.get(parameters, name)?.amendments.findLast((each) => each.effectiveDate <= today);
  return (amendment?.value as T | undefined) ?? initial;
}

function leftIn(moment: Moment, today: IsoDate, reserve: Reserve | undefined): Decimal {
  if (!reserve) return '0';
  const [drawn] = moment.all(balances, { owner: CCP, asset: YEN, book: reserve.name });
  return decimal(larger(big(valueOf(moment, today, reserve)).plus(drawn?.amount ?? 0), 0));
}

function waterfallOf(fund: Fund): WaterfallName {
  return known(
    WATERFALL_NAMES.find((name) => WATERFALLS[name].fund === fund),
    `a waterfall for ${fund}`,
  );
}

/** Reports show the qualifications' own funds together, under the name of the one that they replace. */
export function requiredIn(funds: Contributions, fund: Fund): Big {
  return sumOf(fundsBehind(waterfallOf(fund)).map((each) => funds[each] ?? 0));
}

/** For listed derivatives. The charge for cash products is never capped. */
function listedCap(moment: Moment, today: IsoDate): Decimal | undefined {
  if (valueOf(moment, today, securitiesWaterfall) !== 'present') return undefined;
  const funds = sumOf(
    moment.all(fundRequirements).map(({ funds: each }) => requiredIn(each, 'listed').minus(each.cash ?? 0)),
  );
  return decimal(truncate(funds.times(valueOf(moment, today, specialChargeCap))));
}

export function defaultResourcesAt(moment: Moment, today: IsoDate): DefaultResources[] {
  const requirements = moment.all(fundRequirements);
  return FUNDS.toSorted().map((fund) => {
    const { reserve, secondReserve } = RESERVES[waterfallOf(fund)];
    const required = decimal(sumOf(requirements.map(({ funds }) => requiredIn(funds, fund))));
    return {
      fund,
      reserve: leftIn(moment, today, reserve),
      secondReserve: leftIn(moment, today, secondReserve),
      required,
      committed: fund === 'listed' ? listedCap(moment, today) : required,
    };
  });
}
