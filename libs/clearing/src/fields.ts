import { Field, is } from '@seisan/kernel';

/** The types of the fields that many commands share. No id holds a space, so a space can join two. */

const idOf = (maxLength: number, example: string): ReturnType<typeof is.matching> =>
  is.matching(
    new RegExp(`^[A-Za-z0-9][A-Za-z0-9_.-]{0,${maxLength - 1}}$`),
    `an id of up to ${maxLength} letters, digits, "_", "." and "-", such as "${example}"`,
    example,
  );

export const participantId = idOf(32, 'ALPHA');
export const accountId = idOf(48, 'ALPHA-H');
export const instrumentId = idOf(64, 'FUT_225_250612');
export const underlyingId = idOf(32, 'NK225');
export const marketId = idOf(16, 'OSE');

/** An id that the ledger gave out. */
export const recordId = idOf(96, 'SI-20250402-ALPHA');

export const tradeId = is.matching(/^[!-~]{1,64}$/, 'up to 64 ASCII characters with no spaces', '0401-1');

export const lots = is.integer(1, 1_000_000_000);

export const wholeYen = is.matching(
  /^(?!0+(\.0+)?$)\d{1,18}(\.0+)?$/,
  'whole yen above zero, as a string of at most 18 digits',
  '1000000',
);

export const yenOrNone = is.matching(
  /^\d{1,18}$/,
  'whole yen, as a string of at most 18 digits',
  '300000000',
);

export const name = is.text(200);

/** Hearings and board resolutions are not automated. They enter as a command that says why, and on whose word. */
export class Judgement {
  @Field(is.text(1000), 'Why the decision was taken.')
  reason!: string;

  @Field(is.text(200), 'The resolution, notice or filing that records it.')
  reference!: string;
}

/** The body of a command that takes nothing. */
export class NoFields {}
