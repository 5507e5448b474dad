import {
  CCP,
  type Fund,
  FUNDS,
  fundsBehind,
  type Reserve,
  RESERVES,
  WATERFALL_NAMES,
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

function leftIn(moment: Moment, today: IsoDate, reserve: Reserve | undefined): Decimal {
  if (!reserve) return '0';
  const amendment = moment
    .get(parameters, reserve.name)
    ?.amendments.findLast((each) => each.effectiveDate <= today);
  const size = (amendment?.value as Decimal | undefined) ?? reserve.initial;
  const [drawn] = moment.all(balances, { owner: CCP, asset: YEN, book: reserve.name });
  return decimal(larger(big(size).plus(drawn?.amount ?? 0), 0));
}

export function defaultResourcesAt(moment: Moment, today: IsoDate): DefaultResources[] {
  const requirements = moment.all(fundRequirements);
  return FUNDS.toSorted().map((fund) => {
    const waterfall = known(
      WATERFALL_NAMES.find((name) => WATERFALLS[name].fund === fund),
      `a waterfall for ${fund}`,
    );
    const { reserve, secondReserve } = RESERVES[waterfall];
    const required = decimal(
      sumOf(requirements.flatMap(({ funds }) => fundsBehind(waterfall).map((each) => funds[each] ?? 0))),
    );
    return {
      fund,
      reserve: leftIn(moment, today, reserve),
      secondReserve: leftIn(moment, today, secondReserve),
      required,
      committed: fund === 'listed' ? undefined : required,
    };
  });
}
