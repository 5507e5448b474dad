import { type Decimal, entryOf, is, Optional } from '@seisan/kernel';
import { blendOf } from '../../../house/margin/model/blends';
import { MarginModel, modelOf } from '../../../house/margin/model/margin-model';
import { defineParameter } from '../../../house/parameters/parameter';
import type { WithListed } from '../define';
import type { Blends, RiskTerms } from '../exposures';
import { Series } from '../terms';
import { type AmendedRanges, marginRanges, rangesInForce } from './margin-ranges';
import { monthBlend } from './month-histories';
import type { Ranges } from './ranges';
import { volatilityBlend } from './volatility-histories';

export class ListedModel extends MarginModel {
  @Optional(
    is.flag,
    "Each month has histories of its own, a short history counts, a product's price range comes before `scanRange`, " +
      'and offsets between products are limited.',
  )
  byProduct?: boolean;
}

export const listedMarginModel = defineParameter<ListedModel>({
  name: 'listed-margin-model',
  summary: 'Historical simulation for futures and options',
  rule: 'SEC-73-34',
  source: 'seisan',
  type: modelOf(ListedModel),
  initial: {
    scenarios: 1250,
    horizonDays: 2,
    worstScenarios: 31,
    decay: '0.94',
    scanRange: '12',
    byProduct: true,
  },
});

const productOffset = defineParameter({
  name: 'product-offset',
  summary:
    'The percentage of the saving between scanned products of one family that is credited against margin',
  rule: 'SEC-73-34',
  source: 'seisan',
  type: is.decimalBetween('0', '100'),
  initial: '80',
});

/** The parameters of listed margin that are in force. It is the same object for as long as they are the same. */
export class ListedTerms {
  private readonly ranges = new Map<string, Ranges>();
  private readonly blends = new Map<string, Blends>();

  constructor(
    readonly model: ListedModel,
    readonly amended: AmendedRanges,
    readonly offset: Decimal,
  ) {}

  rangesOf({ kind, underlying }: Pick<Series, 'kind' | 'underlying'>): Ranges {
    return entryOf(this.ranges, `${kind} ${underlying}`, () =>
      rangesInForce({ kind, underlying }, this.amended, this.model.byProduct),
    );
  }

  blendsOf(terms: RiskTerms): Blends {
    const { kind, underlying, month, days } = terms;
    if (this.rangesOf(terms).preset) return { price: blendOf([]), volatility: blendOf([]) };
    if (!this.model.byProduct) return {};
    if (this.blends.size > MOST_BLENDS_KEPT) this.blends.clear();
    return entryOf(this.blends, [kind, underlying, month, days].join(' '), () => ({
      price: monthBlend(kind, underlying, month),
      volatility: days === undefined ? undefined : volatilityBlend(underlying, days),
    }));
  }
}

/** Every month's term changes daily. */
const MOST_BLENDS_KEPT = 10_000;

const latest = new WeakMap<object, ListedTerms>();

export function listedTermsOf(state: WithListed): ListedTerms {
  const [model, amended, offset] = [
    listedMarginModel.in(state),
    marginRanges.in(state),
    productOffset.in(state),
  ];
  const last = latest.get(state.listed);
  if (last?.model === model && last.amended === amended && last.offset === offset) return last;
  const terms = new ListedTerms(model, amended, offset);
  latest.set(state.listed, terms);
  return terms;
}
