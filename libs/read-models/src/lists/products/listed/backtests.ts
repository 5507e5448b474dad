import {
  Backtest,
  backtest,
  type BacktestTerms,
  confidence,
  fields,
  listedMarginModel,
  type MarginModel,
  MOVES_BY,
} from '@seisan/clearing';
import { Field, is, isRejection } from '@seisan/kernel';
import type { List } from '../../../list';
import type { Filters } from '../../../tables/rows';
import type { Tables } from '../../../tables/tables';
import type { View } from '../../../view';
import { ledger } from '../../house/ledger';
import { priceHistory } from '../../house/market-data';
import { parameters } from '../../house/parameters';
import { instruments } from './series';

class BacktestItem extends Backtest {
  @Field(fields.underlyingId) underlying!: string;
}

function rowsAt<Item extends object>(
  tables: Tables,
  view: View<Item>,
  asOf: number,
  filters: Filters = {},
): Item[] {
  return Array.from(tables.rowsOf(view).select({ filters, asOf, after: '' }), ([, item]) => item);
}

function modelAt(tables: Tables, asOf: number): MarginModel {
  const today = rowsAt(tables, ledger, asOf)[0]?.businessDate ?? '';
  const [parameter] = rowsAt(tables, parameters, asOf, { parameter: listedMarginModel.name });
  const amendment = parameter?.amendments.findLast(({ effectiveDate }) => effectiveDate <= today);
  return (amendment?.value as MarginModel | undefined) ?? listedMarginModel.initial;
}

export const backtests: List<BacktestItem> = {
  name: 'backtests',
  summary:
    "The listed margin model in force against an underlying's history; unless named, each that has a series",
  item: BacktestItem,
  audience: 'confidential',
  heavy: true,
  filters: {
    underlying: fields.underlyingId,
    from: is.date,
    to: is.date,
    movesBy: is.oneOf(MOVES_BY),
    confidence,
  },
  *select(tables, { filters, asOf, after }) {
    const { underlying: named, ...terms } = filters as BacktestTerms & { underlying?: string };
    const model = modelAt(tables, asOf);
    const underlyings = named
      ? [named]
      : rowsAt(tables, instruments, asOf).map(({ underlying }) => underlying);
    for (const underlying of [...new Set(underlyings)].sort().filter((id) => `${id} short` > after)) {
      const sides = backtest(rowsAt(tables, priceHistory, asOf, { underlying }), model, terms);
      if (isRejection(sides) && named) throw sides;
      for (const result of isRejection(sides) ? [] : sides) {
        const key = `${underlying} ${result.side}`;
        if (key > after) yield [key, { underlying, ...result }];
      }
    }
  },
};
