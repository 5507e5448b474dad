import {
  big,
  type Decimal,
  decimal,
  Field,
  is,
  type IsoDate,
  isRejection,
  known,
  malformed,
  Optional,
  reject,
} from '@seisan/kernel';
import { instrumentId } from '../../fields';
import { isOpenOn } from '../../house/day/business-days';
import { inconsistenciesIn } from './consistency';
import { defineCommand, defineEvent } from './define';
import { findSeries, productOf } from './series';
import { isOption, issueCode } from './terms';

const RULE = 'SEC-79-2';

class RenameSeries {
  @Field(instrumentId, 'Its id, which stays as it is.')
  instrument!: string;

  @Field(instrumentId, "The exchange's name for it from now on.")
  issueName!: string;

  @Optional(issueCode)
  issueCode?: string;

  @Optional(is.positiveDecimal, 'If it moves by a yen or more, `multiplier` is required.')
  strike?: Decimal;

  @Optional(is.positiveDecimal, 'The shares now in a lot. The number of lots does not change.')
  multiplier?: Decimal;

  @Optional(is.date, 'Brought forward when the share is to be delisted.')
  lastTradingDay?: IsoDate;
}

/** With its terms as they now stand. */
export const SeriesRenamed = defineEvent<RenameSeries>({
  type: 'SeriesRenamed',
  summary: 'The exchange renamed a series.',
  audience: 'public',
  subjects: ({ instrument }) => [`instrument:${instrument}`],
  evolve({ listed, marketData }, terms) {
    marketData.revision++;
    listed.series.set(terms.instrument, {
      ...known(listed.series.get(terms.instrument), terms.instrument),
      ...terms,
    });
  },
});

export const renameSeries = defineCommand({
  name: 'rename-series',
  summary: 'Record the new name, and any new terms, of a securities option that the exchange has adjusted',
  body: RenameSeries,
  roles: ['market'],
  decide(state, body) {
    const series = findSeries(state, body.instrument);
    if (isRejection(series)) return series;
    const { instrument } = series;
    if (!isOption(series) || productOf(series).settlesIn !== 'shares')
      return reject('terms-do-not-fit', RULE, `${instrument} is not a securities option.`, { instrument });

    const {
      issueName,
      strike = series.strike,
      multiplier = series.multiplier,
      lastTradingDay = series.lastTradingDay,
    } = body;
    if (body.multiplier === undefined && big(strike).minus(series.strike).abs().gte(1))
      return malformed([{ field: 'multiplier', message: 'is required where the strike is adjusted' }]);
    const errors = inconsistenciesIn({ ...series, multiplier });
    if (errors.length > 0) return malformed(errors);
    if (
      lastTradingDay !== series.lastTradingDay &&
      (lastTradingDay < state.day.businessDate || !isOpenOn(state, lastTradingDay))
    ) {
      const detail = `${lastTradingDay} is not the open day or a later business day.`;
      return reject('not-a-business-day', 'SEC-4', detail, { lastTradingDay });
    }
    const code = body.issueCode ?? series.issueCode;
    return [
      SeriesRenamed({
        instrument,
        issueName,
        ...(code && { issueCode: code }),
        strike: decimal(strike),
        multiplier: decimal(multiplier),
        lastTradingDay,
      }),
    ];
  },
});
