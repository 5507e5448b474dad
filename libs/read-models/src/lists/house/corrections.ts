import { CorrectionMade, DifferencePosted, fields, instructionId } from '@seisan/clearing';
import { type Decimal, Field, is, type IsoDate, Optional } from '@seisan/kernel';
import { defineView, inOrderOfIssue, sortable } from '../../view';

class CorrectionItem {
  @Field(fields.recordId) id!: string;
  @Field(is.date, 'The business day on which it was made.') date!: IsoDate;
  @Field(is.text(300), 'The subject of what it corrects, such as `instrument:FUT`.') corrects!: string;
  @Field(is.text(2000)) text!: string;
  @Field(is.text(1000)) reason!: string;
  @Field(is.text(200)) reference!: string;
  @Field(
    is.dictionaryOf(fields.participantId, is.signedDecimal, 10_000),
    'By participant: yen gained, or if negative lost.',
  )
  receives!: Readonly<Record<string, Decimal>>;
}

export const corrections = defineView({
  name: 'corrections',
  summary: 'Corrections of trades, prices, terms, confirmations and defaults, oldest first',
  item: CorrectionItem,
  audience: 'confidential',
  keyOf: ({ id }) => inOrderOfIssue(id),
  filterBy: ['id', 'corrects'],
  project: (on) => [
    on(CorrectionMade, (rows, correction, { header }) =>
      rows.put({ ...correction, date: header.businessDate }),
    ),
  ],
});

class DifferenceItem {
  @Field(is.count, 'Of the event that posted it.') position!: number;
  @Field(fields.recordId) correction!: string;
  @Field(is.date, 'The business day on which it was posted.') date!: IsoDate;
  @Field(fields.accountId) account!: string;
  @Field(fields.instrumentId) instrument!: string;
  @Field(is.signedDecimal, 'Yen gained, or if negative lost.') amount!: Decimal;
  @Optional(instructionId, 'The gross payment that it revised.') instruction?: string;
}

export const correctionDifferences = defineView({
  name: 'correction-differences',
  summary: 'What each correction of a trade, a price or terms came to for each account',
  item: DifferenceItem,
  audience: 'owners',
  keyOf: ({ position }) => sortable(position),
  ownersOf: ({ account }) => [account],
  filterBy: ['correction', 'account'],
  project: (on) => [
    on(
      DifferencePosted,
      (rows, { correction, account, instrument, amount, instruction }, { position, header }) => {
        if (amount !== '0')
          rows.put({
            position,
            correction,
            date: header.businessDate,
            account,
            instrument,
            amount,
            instruction,
          });
      },
    ),
  ],
});
