import { LedgerOpened, ParameterAmended, PARAMETERS } from '@seisan/clearing';
import { compareText, Field, is, type IsoDate, Optional } from '@seisan/kernel';
import { defineView } from '../../view';

class RevisionItem {
  @Field(is.date) effectiveDate!: IsoDate;
  @Field(is.anyJson) value!: unknown;
}

class AmendmentItem extends RevisionItem {
  @Field(is.text(1000)) reason!: string;
  @Field(is.text(200)) reference!: string;
}

class ParameterItem {
  @Field(is.text(64)) parameter!: string;
  @Field(is.text(200)) summary!: string;
  @Field(is.text(32)) rule!: string;
  @Field(is.oneOf(['rulebook', 'seisan']), 'Whose choice the default is.') source!: 'rulebook' | 'seisan';
  @Field(is.anyJson, 'In force until the first revision or amendment takes effect.') default!: unknown;
  @Optional(is.listOf(is.objectOf(RevisionItem), 0, 100), "The rulebook's own changes, in order of effect.")
  revisions?: readonly RevisionItem[];
  @Field(is.listOf(is.objectOf(AmendmentItem), 0, 10_000), 'In order of effect.')
  amendments!: AmendmentItem[];
}

export const parameters = defineView({
  name: 'parameters',
  summary: 'Rule parameters, with their amendments',
  item: ParameterItem,
  audience: 'public',
  keyOf: ({ parameter }) => parameter,
  filterBy: ['parameter'],
  project: (on) => [
    on(LedgerOpened, (rows) => {
      for (const { name, summary, rule, source, initial, revisions } of PARAMETERS.values()) {
        rows.put({ parameter: name, summary, rule, source, default: initial, revisions, amendments: [] });
      }
    }),
    on(ParameterAmended, (rows, { parameter, ...amendment }) =>
      rows.patch(parameter, ({ amendments }) => ({
        amendments: [...amendments, amendment].sort((a, b) => compareText(a.effectiveDate, b.effectiveDate)),
      })),
    ),
  ],
});
