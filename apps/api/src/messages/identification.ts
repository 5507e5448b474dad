import { CCP, isBond } from '@seisan/clearing';
import { cutTo, digitsOf, type Elements } from '@seisan/formats';
import { notFound } from '@seisan/kernel';
import { abridge, lists } from '@seisan/read-models';
import type { Books, ItemOf } from './books';

export interface Firm {
  readonly participant: string;
  readonly name?: string;
  readonly bic?: string;
  readonly lei?: string;
  readonly settlementBank?: string;
}

export function firmNamed(books: Books, participant: string): Firm {
  const firm = books.one(lists.participants, { participant });
  if (firm) return firm;
  throw notFound('unknown-participant', `There is no participant ${participant}.`);
}

export function clearingHouseIn(books: Books): Firm {
  return { participant: CCP, ...books.one(lists.clearingHouse) };
}

/** By its BIC, or else by the id that the clearing house gave it. The schemas differ on the BIC's element. */
export function party({ participant, bic }: Firm, element: 'BIC' | 'AnyBIC' = 'BIC'): Elements {
  return bic === undefined ? { PrtryId: { Id: participant, Issr: CCP } } : { [element]: bic };
}

export function institution({ participant, bic, lei, name }: Firm): Elements {
  const ClrSysMmbId = bic === undefined ? { MmbId: participant } : undefined;
  return { FinInstnId: { BICFI: bic, ClrSysMmbId, LEI: lei, Nm: cutTo(140, name) } };
}

/** The bank that pays and receives for a firm. One that has named none holds its own account, and is its own agent. */
export function agentOf(firm: Firm): Elements {
  return firm.settlementBank === undefined
    ? institution(firm)
    : { FinInstnId: { BICFI: firm.settlementBank } };
}

type Account = ItemOf<typeof lists.accounts>;

/** A non-clearing participant's own business is, to the clearing house, its agent's client business. */
export function isHouse({ kind, nonClearing }: Account): boolean {
  return kind === 'house' && nonClearing === undefined;
}

export function clearingAccount(account: Account): Elements {
  return { Id: abridge(account.account), Tp: isHouse(account) ? 'HOUS' : 'CLIE' };
}

/** An issue, a basket of JGBs or a listed series. */
interface Instrument {
  readonly id: Elements;
  readonly isBond: boolean;
  quantity(units: number): Elements;
}

export function instrumentNamed(books: Books, instrument: string, isJgbs = false): Instrument {
  const security = books.one(lists.securities, { instrument });
  const inFaceValue = isJgbs || (security !== undefined && isBond(security));
  const ours = { Id: abridge(instrument), Tp: { Prtry: CCP } };
  return {
    id: {
      ...(security?.isin === undefined ? { OthrId: ours } : { ISIN: security.isin }),
      Desc: cutTo(140, security?.name ?? instrument),
    },
    isBond: inFaceValue,
    quantity: (units) => ({ [inFaceValue ? 'FaceAmt' : 'Unit']: digitsOf(units, 0) }),
  };
}

/** The same for the same participant and position. */
export function reportId({ position }: Books, kind: string, participant: string): string {
  return abridge(`${kind}-${position}-${participant}`);
}

export const ONLY_PAGE: Elements = { PgNb: 1, LastPgInd: true };
