import { Field, is, malformed, Optional } from '@seisan/kernel';
import { name, underlyingId } from '../../../fields';
import { inconsistenciesInTerms } from '../consistency';
import { defineCommand, defineEvent } from '../define';
import { productOf } from '../series';
import { ContractTerms } from '../terms';

const productCode = is.matching(/^[A-Z0-9]{1,16}$/, 'up to 16 capitals and digits, such as "225M"', '225M');

/** The code of the entry that stands for the options on every share without one of its own. */
export const ANY_SHARE = 'SHARES';

/** How a lot's size follows the calendar. */
export class DailySizing {
  @Field(
    is.oneOf(['week', 'month', 'fiscal-year']),
    'What a series covers. A fiscal year cascades into its months.',
  )
  period!: 'week' | 'month' | 'fiscal-year';

  @Field(is.oneOf(['calendar', 'business']), 'The days of that period that count.')
  days!: 'calendar' | 'business';

  @Optional(
    is.listOf(is.matching(/^\d\d-\d\d$/, 'a month and day, such as "12-30"', '12-30'), 0, 50),
    'Business days that do not count.',
  )
  daysOff?: readonly string[];
}

/** A product in the catalogue: the terms with which its series are listed from a price file. */
export class Contract extends ContractTerms {
  @Field(productCode, `As in JPX's issue names, or ${ANY_SHARE}. A future and an option may share one.`)
  code!: string;

  @Field(name)
  name!: string;

  @Optional(underlyingId, `Required, except for ${ANY_SHARE}.`)
  underlying?: string;

  @Optional(
    is.listOf(productCode, 0, 1000),
    `For ${ANY_SHARE}: issues whose unit is known only once registered.`,
  )
  except?: string[];

  @Optional(is.objectOf(DailySizing), "Given where `multiplier` is for one day, as electricity's is.")
  perDay?: DailySizing;

  @Field(is.text(500), 'Where the multiplier comes from.')
  source!: string;
}

export function contractKey(style: 'future' | 'option', code: string): string {
  return `${code} ${style}`;
}

export function keyOfContract(contract: Contract): string {
  return contractKey(productOf(contract).style, contract.code);
}

export const ProductDefined = defineEvent<Contract>({
  type: 'ProductDefined',
  summary: 'A product was added to the catalogue, or its terms changed.',
  audience: 'public',
  subjects: ({ code }) => [`product:${code}`],
});

export const defineProduct = defineCommand({
  name: 'define-product',
  summary: 'Add a product to the catalogue, or replace its entry; series that are listed keep their terms',
  body: Contract,
  decide(_state, contract) {
    const errors = inconsistenciesInTerms(contract);
    const anyShare = contract.code === ANY_SHARE;
    if (anyShare && productOf(contract).settlesIn !== 'shares') {
      errors.push({ field: 'kind', message: `must be securities-option for ${ANY_SHARE}` });
    }
    if (anyShare !== (contract.underlying === undefined)) {
      errors.push({ field: 'underlying', message: anyShare ? `is not for ${ANY_SHARE}` : 'is required' });
    }
    if (!anyShare && contract.except) errors.push({ field: 'except', message: `is for ${ANY_SHARE} only` });
    if (contract.perDay && contract.kind !== 'energy-cash-future')
      errors.push({ field: 'perDay', message: 'is for energy-cash-future only' });
    return errors.length > 0 ? malformed(errors) : [ProductDefined(contract)];
  },
});
