import {
  ExerciseDeclared,
  ExercisePostponed,
  ExerciseWaived,
  fields,
  LotsOffset,
  PositionSettled,
} from '@seisan/clearing';
import { Field, is, type IsoDate, Optional } from '@seisan/kernel';
import type { Rows } from '../../../tables/rows';
import { defineView } from '../../../view';

class DeclarationItem {
  @Field(is.date, 'The day whose close acts on it.') date!: IsoDate;
  @Field(fields.accountId) account!: string;
  @Field(fields.instrumentId) instrument!: string;
  @Field(
    is.count,
    "Lots declared for exercise. Of a defaulter's, only those that it still holds at the close are exercised.",
  )
  exercised!: number;
  @Field(is.count, 'Lots declared not to be exercised.') waived!: number;
  @Optional(is.count, 'Lots of either whose declaration an emergency or a default has ended.')
  lapsed?: number;
  @Field(is.instant, 'Of the latest declaration.') at!: string;
}

const keyOf = ({
  date,
  account,
  instrument,
}: Pick<DeclarationItem, 'date' | 'account' | 'instrument'>): string => `${date} ${account} ${instrument}`;

function lapse(rows: Rows<DeclarationItem>, declared: DeclarationItem | undefined): void {
  if (!declared) return;
  const { exercised, waived, lapsed = 0 } = declared;
  rows.put({ ...declared, exercised: 0, waived: 0, lapsed: lapsed + exercised + waived });
}

export const exerciseDeclarations = defineView({
  name: 'exercise-declarations',
  summary:
    'The exercises and waivers that holders have declared. What each close made of them is in `exercises`',
  item: DeclarationItem,
  audience: 'owners',
  keyOf,
  ownersOf: ({ account }) => [account],
  filterBy: ['date', 'account', 'instrument'],
  project: (on) => [
    ...(
      [
        [ExerciseDeclared, 'exercised'],
        [ExerciseWaived, 'waived'],
      ] as const
    ).map(([event, intent]) =>
      on(event, (rows, { account, instrument, quantity }, { header: { businessDate: date, at } }) => {
        const earlier = rows.get(keyOf({ date, account, instrument })) ?? {
          date,
          account,
          instrument,
          exercised: 0,
          waived: 0,
        };
        rows.put({ ...earlier, [intent]: earlier[intent] + quantity, at });
      }),
    ),
    on(ExercisePostponed, (rows, { instruments, from: date }) => {
      const postponed = new Set(instruments);
      for (const declared of rows.startingWith(`${date} `))
        if (postponed.has(declared.instrument)) lapse(rows, declared);
    }),
    on(PositionSettled, (rows, position, { header }) =>
      lapse(rows, rows.get(keyOf({ ...position, date: header.businessDate }))),
    ),
    on(LotsOffset, (rows, position, { header }) =>
      lapse(rows, rows.get(keyOf({ ...position, date: header.businessDate }))),
    ),
  ],
});
