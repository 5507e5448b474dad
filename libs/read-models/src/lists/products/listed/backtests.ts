import {
  Backtest,
  backtest,
  type BacktestTerms,
  confidence,
  fields,
  listedMarginModel,
  MOVES_BY,
} from '@seisan/clearing';
import { Field, is, isRejection } from '@seisan/kernel';
import type { List } from '../../../list';
import { priceHistory } from '../../house/market-data';
import { parameterAt, rowsAt } from './as-of';
import { instruments } from './series';

class BacktestItem extends Backtest {
  @Field(fields.underlyingId) underlying!: string;
}

export const backtests: List<BacktestItem> = {
  name: 'backtests',
  summary:
    "The margin model tested on an underlying's history. By default, every underlying that has a series is tested",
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
    const model = parameterAt(tables, asOf, listedMarginModel);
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
