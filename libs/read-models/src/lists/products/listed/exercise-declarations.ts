import { ExerciseDeclared, ExerciseWaived, fields } from '@seisan/clearing';
import { Field, is, type IsoDate } from '@seisan/kernel';
import { defineView } from '../../../view';

class DeclarationItem {
  @Field(is.date, 'The day whose close acts on it.') date!: IsoDate;
  @Field(fields.accountId) account!: string;
  @Field(fields.instrumentId) instrument!: string;
  @Field(is.count, 'Lots declared for exercise.') exercised!: number;
  @Field(is.count, 'Lots declared not to be exercised.') waived!: number;
  @Field(is.instant, 'Of the latest declaration.') at!: string;
}

const keyOf = ({
  date,
  account,
  instrument,
}: Pick<DeclarationItem, 'date' | 'account' | 'instrument'>): string => `${date} ${account} ${instrument}`;

export const exerciseDeclarations = defineView({
  name: 'exercise-declarations',
  summary:
    'The exercises and waivers that holders have declared. What each close made of them is in `exercises`',
  item: DeclarationItem,
  audience: 'owners',
  keyOf,
  ownersOf: ({ account }) => [account],
  filterBy: ['date', 'account', 'instrument'],
  project: (on) =>
    (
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
});
