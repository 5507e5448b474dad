import { big, type FieldError } from '@seisan/kernel';
import { productOf } from './series';
import { type ContractTerms, isDelivered, isOption, type Series } from './terms';

/** Shares, grams or kilolitres in a lot, or for bonds hundreds of yen of face value. It keeps quantities exact. */
const LARGEST_LOT = { shares: 100_000, goods: 100_000, bonds: 10_000_000 };

export function inconsistenciesInTerms(terms: ContractTerms): FieldError[] {
  const { settlesIn } = productOf(terms);
  const { multiplier, basket } = terms;
  const errors: FieldError[] = [];
  terms.tickBands?.forEach((band, index, bands) => {
    if (big(band.above).lte(bands[index - 1]?.above ?? -1)) {
      errors.push({ field: `tickBands[${index}].above`, message: 'must be above that of the band before' });
    }
  });
  if (settlesIn !== 'cash' && settlesIn !== 'futures') {
    const largest = LARGEST_LOT[settlesIn];
    if (!big(multiplier).mod(1).eq(0) || big(multiplier).gt(largest)) {
      errors.push({ field: 'multiplier', message: `must be a whole number up to ${largest}, for delivery` });
    }
  }
  if (basket && settlesIn !== 'bonds') {
    errors.push({ field: 'basket', message: 'is for deliverable JGB futures only' });
  } else if (basket && basket.underMonths <= basket.fromMonths) {
    errors.push({ field: 'basket.underMonths', message: 'must be above fromMonths' });
  }
  return errors;
}

/** The fields that a series lacks, or has and should not, for its kind. */
export function inconsistenciesIn(series: Series): FieldError[] {
  const errors: FieldError[] = [];
  const expect = (field: keyof Series, wanted: boolean, one: string, all: string): void => {
    if ((series[field] !== undefined) === wanted) return;
    errors.push({ field, message: wanted ? `is required for ${one}` : `is for ${all} only` });
  };
  expect('right', isOption(series), 'an option', 'options');
  expect('strike', isOption(series), 'an option', 'options');
  expect(
    'future',
    productOf(series).settlesIn === 'futures',
    'an option on JGB futures',
    'options on JGB futures',
  );
  if (series.deliveryDay !== undefined && !isDelivered(series)) {
    errors.push({ field: 'deliveryDay', message: 'is for delivered futures only' });
  }
  const { deliveryPeriod, cascades, kind } = series;
  if (deliveryPeriod && deliveryPeriod.to < deliveryPeriod.from) {
    errors.push({ field: 'deliveryPeriod.to', message: 'must not be before from' });
  }
  if (cascades && (!deliveryPeriod || kind !== 'energy-cash-future')) {
    errors.push({ field: 'cascades', message: 'is for an energy-cash-future with a deliveryPeriod' });
  }
  return [...errors, ...inconsistenciesInTerms(series)];
}
