import { big, type Decimal, decimal, Field, is, reject, type Rejection } from '@seisan/kernel';
import { instrumentId } from '../../../fields';
import type { WithListed } from '../define';
import { refuseUnlessValidPrice } from '../series';
import type { Series } from '../terms';

export class CloseOutPrice {
  @Field(instrumentId) instrument!: string;
  @Field(is.decimalBetween('-1000000000000', '1000000000000')) price!: Decimal;
}

/** The price given for a series, or else its latest settlement price. */
export function findPrice(
  state: WithListed,
  series: Series,
  given: readonly CloseOutPrice[] = [],
): Decimal | Rejection {
  const { instrument } = series;
  const price = (
    given.find((each) => each.instrument === instrument) ?? state.marketData.settlementPrices.get(instrument)
  )?.price;
  if (price !== undefined) return refuseUnlessValidPrice(series, big(price)) ?? decimal(price);
  return reject('price-missing', 'SEC-76', `${instrument} has no settlement price yet. Give one.`, {
    missing: [instrument],
  });
}
