import {
  ALL_FUNDS,
  ClearingFundLeftAtMinimum,
  ClearingFundSized,
  type Contributions,
  fields,
  type Fund,
  FundRequirementSet,
} from '@seisan/clearing';
import { type Decimal, Field, is, type IsoDate, Optional } from '@seisan/kernel';
import { defineView } from '../../view';

class GroupItem {
  @Field(is.text(40), 'A participant, or `group:` and the id of its corporate group.') group!: string;
  @Field(is.unsignedDecimal, 'Yen lost beyond margin.') uncovered!: Decimal;
}

class FundItem {
  @Field(is.oneOf(ALL_FUNDS)) fund!: Fund;
  @Field(is.date) date!: IsoDate;
  @Field(
    is.oneOf(['stress', 'minimum']),
    '`minimum`: no stress scenario is registered, so each participant owes the minimum.',
  )
  basis!: 'stress' | 'minimum';
  @Field(is.unsignedDecimal, 'Yen: what the largest groups would lose beyond their margin.') cover!: Decimal;
  @Field(fields.underlyingId, 'The stress scenario in which that is most.') scenario!: string;
  @Field(is.listOf(is.objectOf(GroupItem), 0, 10)) groups!: readonly GroupItem[];
  @Optional(is.listOf(is.unsignedDecimal, 2, 2), 'What `cover` would be for one group, and for two.')
  largest?: readonly Decimal[];
  @Field(is.unsignedDecimal) meanCover!: Decimal;
  @Field(is.unsignedDecimal, 'The larger of the two, or else the sum of the minimums.') size!: Decimal;
  @Field(is.dictionaryOf(fields.participantId, is.unsignedDecimal, 10_000), 'Before the minimum.')
  shares!: Readonly<Record<string, Decimal>>;
}

export const clearingFunds = defineView({
  name: 'clearing-funds',
  summary: 'How each clearing fund was sized at each close',
  item: FundItem,
  audience: 'confidential',
  keyOf: ({ fund, date }) => `${fund} ${date}`,
  filterBy: ['fund', 'date'],
  project: (on) => [
    on(ClearingFundSized, (rows, sizing) => rows.put({ ...sizing, basis: 'stress' })),
    on(ClearingFundLeftAtMinimum, (rows, fund) =>
      rows.put({
        ...fund,
        basis: 'minimum',
        cover: '0',
        scenario: 'none',
        groups: [],
        meanCover: '0',
        shares: {},
      }),
    ),
  ],
});

class FundRequirementItem {
  @Field(fields.participantId) participant!: string;
  @Field(fields.accountId, 'Where it is deposited.') account!: string;
  @Field(is.date, 'The close that last changed it.') date!: IsoDate;
  @Field(is.dictionaryOf(is.oneOf(ALL_FUNDS), is.unsignedDecimal, ALL_FUNDS.length), 'Yen, by fund.')
  funds!: Contributions;
  @Field(is.unsignedDecimal, 'From measures.') addOn!: Decimal;
  @Field(is.unsignedDecimal, 'The funds and the add-on.') requirement!: Decimal;
}

export const fundRequirements = defineView({
  name: 'fund-requirements',
  summary: 'What each participant must keep in the clearing funds',
  item: FundRequirementItem,
  audience: 'owners',
  keyOf: ({ participant }) => participant,
  ownersOf: ({ participant }) => [participant],
  filterBy: ['participant'],
  project: (on) => [on(FundRequirementSet, (rows, requirement) => rows.put(requirement))],
});
