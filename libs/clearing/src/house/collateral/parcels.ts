import {
  type Decimal,
  decimal,
  Field,
  is,
  isRejection,
  malformed,
  Optional,
  type Rejection,
} from '@seisan/kernel';
import { accountId, underlyingId, wholeYen } from '../../fields';
import { YEN } from '../books/chart';
import { findSecurity, securityQuantity } from '../securities/terms';
import type { HouseState } from '../state';
import { isCash, type Purpose, PURPOSES } from './deposits';
import type { Parcel } from './pool';

const cashAmount = is.matching(
  /^(?!0+(\.0+)?$)\d{1,18}(\.\d{1,2}0{0,14})?$/,
  'whole yen, or dollars and cents, above zero, as a string with at most 18 digits before the point',
  '1000000',
);

export class ParcelRequest {
  @Field(underlyingId, 'JPY, USD or a registered security.')
  asset!: string;

  @Optional(cashAmount, 'Required for cash.')
  amount?: Decimal;

  @Optional(securityQuantity, 'Required for a security: shares, units or face value.')
  quantity?: number;
}

export class MovementRequest extends ParcelRequest {
  @Field(accountId)
  account!: string;

  @Field(is.oneOf(PURPOSES))
  purpose!: Purpose;
}

/** `path` is where in the command the request is, such as `deposit.`. */
export function parcelOf(state: HouseState, request: ParcelRequest, path = ''): Parcel | Rejection {
  const { asset } = request;
  const security = isCash(asset) ? undefined : findSecurity(state, asset);
  if (isRejection(security)) return security;

  const refuse = (field: string, message: string): Rejection => malformed([{ field: path + field, message }]);
  const [wanted, other] = isCash(asset)
    ? (['amount', 'quantity'] as const)
    : (['quantity', 'amount'] as const);
  const size = request[wanted];
  if (size === undefined) return refuse(wanted, `is required for ${asset}`);
  if (request[other] !== undefined) return refuse(other, `is not for ${asset}, which takes only ${wanted}`);
  if (asset === YEN && !wholeYen.accepts(size)) return refuse(wanted, `must be ${wholeYen.expects}`);
  return { asset, amount: decimal(size) };
}
