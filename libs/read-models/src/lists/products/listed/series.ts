import {
  ExerciseCorrected,
  ExerciseHalted,
  ExercisePostponed,
  ExerciseResumed,
  fields,
  InstrumentAmended,
  InstrumentListed,
  OptionAssigned,
  OptionExercised,
  Series,
  SeriesAdjusted,
  SeriesExpired,
  SeriesRenamed,
} from '@seisan/clearing';
import { type Decimal, Field, is, type IsoDate, Optional } from '@seisan/kernel';
import { defineView } from '../../../view';

class InstrumentItem extends Series {
  @Field(is.oneOf(['listed', 'expired'])) status!: 'listed' | 'expired';
  @Optional(is.date, 'The exercise day that an emergency has set.') postponedTo?: IsoDate;
  @Optional(is.flag, 'Set while an emergency has halted its exercise.') halted?: boolean;
}

export const instruments = defineView({
  name: 'instruments',
  summary: 'Futures months and option series',
  item: InstrumentItem,
  audience: 'public',
  keyOf: ({ instrument }) => instrument,
  filterBy: ['instrument', 'underlying', 'kind', 'status'],
  project: (on) => [
    on(InstrumentListed, (rows, series) => rows.put({ ...series, status: 'listed' })),
    on(SeriesAdjusted, (rows, { instrument, strike, multiplier }) =>
      rows.patch(instrument, { strike, multiplier }),
    ),
    on(InstrumentAmended, (rows, { series }) => {
      const { postponedTo, halted } = rows.get(series.instrument) ?? {};
      rows.put({ ...series, status: 'listed', postponedTo, halted });
    }),
    on(SeriesRenamed, (rows, terms) => rows.patch(terms.instrument, terms)),
    on(ExercisePostponed, (rows, { instruments: options, to }) => {
      for (const instrument of options) rows.patch(instrument, { postponedTo: to });
    }),
    on(ExerciseHalted, (rows, { instruments: options }) => {
      for (const instrument of options) rows.patch(instrument, { halted: true });
    }),
    on(ExerciseResumed, (rows, { instruments: options }) => {
      for (const instrument of options) rows.patch(instrument, { halted: undefined });
    }),
    on(SeriesExpired, (rows, { instrument }) => rows.patch(instrument, { status: 'expired' })),
  ],
});

class OddLotItem {
  @Field(is.count) shares!: number;
  @Field(is.unsignedDecimal, 'Yen, at the strike.') buyerPays!: Decimal;
  @Field(is.unsignedDecimal, "Yen, at the share's price, in place of the shares.") sellerPays!: Decimal;
}

class ExerciseItem {
  @Field(is.date) date!: IsoDate;
  @Field(fields.accountId) account!: string;
  @Field(fields.instrumentId) instrument!: string;
  @Field(is.oneOf(['exercise', 'assignment'])) kind!: 'exercise' | 'assignment';
  @Field(is.count) quantity!: number;
  @Field(is.signedDecimal) finalPrice!: Decimal;
  @Field(is.unsignedDecimal, 'Yen: received for an exercise, paid for an assignment. 0 unless in cash.')
  amount!: Decimal;
  @Optional(is.flag, "Set if it was before the option's last day.") early?: boolean;
  @Optional(is.objectOf(OddLotItem), 'The shares short of a trading unit, settled in cash.')
  oddLot?: OddLotItem;
}

export const exercises = defineView({
  name: 'exercises',
  summary: 'Options exercised and assigned',
  item: ExerciseItem,
  audience: 'owners',
  keyOf: ({ date, instrument, account, kind }) => [date, instrument, account, kind].join(' '),
  ownersOf: ({ account }) => [account],
  filterBy: ['date', 'account', 'instrument'],
  project: (on) => [
    on(OptionExercised, (rows, { automatic, ...exercise }, { header }) =>
      rows.put({ date: header.businessDate, kind: 'exercise', ...exercise }),
    ),
    on(ExerciseCorrected, (rows, exercise) => {
      const { date, instrument, account, kind, quantity } = exercise;
      if (quantity > 0) rows.put(exercise);
      else rows.remove([date, instrument, account, kind].join(' '));
    }),
    on(OptionAssigned, (rows, assignment, { header }) =>
      rows.put({ date: header.businessDate, kind: 'assignment', ...assignment }),
    ),
  ],
});

class RenamedItem {
  @Field(fields.instrumentId) instrument!: string;
  @Field(fields.instrumentId) issueName!: string;
}

export const renamedSeries = defineView({
  name: 'renamed-series',
  summary: 'The listed series that their exchange calls by another name than their id',
  item: RenamedItem,
  audience: 'public',
  keyOf: ({ instrument }) => instrument,
  filterBy: ['instrument', 'issueName'],
  project: (on) => [
    on(InstrumentListed, (rows, { instrument, issueName }) => {
      if (issueName !== undefined) rows.put({ instrument, issueName });
    }),
    on(SeriesRenamed, (rows, { instrument, issueName }) => rows.put({ instrument, issueName })),
    on(SeriesExpired, (rows, { instrument }) => {
      if (rows.get(instrument)) rows.remove(instrument);
    }),
  ],
});
