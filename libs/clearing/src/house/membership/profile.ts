import { is, Optional } from '@seisan/kernel';
import { participantId, underlyingId } from '../../fields';

/** ISO 9362. */
export const bic = is.matching(
  /^[A-Z0-9]{4}[A-Z]{2}[A-Z0-9]{2}([A-Z0-9]{3})?$/,
  'a BIC of 8 or 11 capitals and digits, with a country as its fifth and sixth',
  'ALPHJPJT',
);

/** ISO 17442: read as a number, with A as 10 and Z as 35, it leaves 1 when divided by 97. */
export const lei = is.where(
  is.matching(/^[A-Z0-9]{18}\d{2}$/, '', 'ALPHA000000000000050'),
  'an LEI of 20 capitals and digits, with the right check digits',
  (code) => BigInt(Array.from(code, (character) => parseInt(character, 36)).join('')) % 97n === 1n,
);

/** ISO 20022's grades, from prime down to in default. */
const CREDIT_QUALITIES = [
  'PRIM',
  'HIGR',
  'UMGR',
  'LMGR',
  'NIGS',
  'HISP',
  'SURI',
  'EXSP',
  'DFIM',
  'INDF',
] as const;

/** What a firm has told the clearing house of itself. None of it is ever assumed. */
export class Profile {
  @Optional(bic)
  bic?: string;

  @Optional(lei)
  lei?: string;

  @Optional(bic, 'The bank that pays and receives for it, which pacs.009 gives as its agent.')
  settlementBank?: string;

  @Optional(participantId, 'Its corporate group. Participants in one group are affiliates.')
  group?: string;

  @Optional(is.listOf(underlyingId, 0, 100), 'Itself, its parent, subsidiaries and sisters, as issuers.')
  issuers?: string[];

  @Optional(is.oneOf(CREDIT_QUALITIES), "The clearing house's own grade for it, for auth.054.")
  creditQuality?: (typeof CREDIT_QUALITIES)[number];

  @Optional(is.flag, 'Whether it is registered as one in the United States, for auth.054.')
  futuresCommissionMerchant?: boolean;
}

export function profileIn(profile: Profile): Profile {
  const { bic, lei, settlementBank, group, issuers, creditQuality, futuresCommissionMerchant } = profile;
  return { bic, lei, settlementBank, group, issuers, creditQuality, futuresCommissionMerchant };
}
