import {
  big,
  type Decimal,
  decimal,
  Field,
  is,
  isRejection,
  malformed,
  move,
  negate,
  type Place,
  reject,
} from '@seisan/kernel';
import { yenOrNone } from '../../fields';
import { BANK, collateralBook, YEN } from '../books/chart';
import { depositOf, keptAt, type Pool } from '../collateral/deposits';
import { CollateralDeposited, CollateralWithdrawn } from '../collateral/events';
import { flagsAfter } from '../collateral/flags';
import { MovementRequest, parcelOf } from '../collateral/parcels';
import type { Parcel } from '../collateral/pool';
import { poolAfter } from '../collateral/pool-change';
import { defineCommand, defineEvent } from '../define';
import { findAccount } from '../membership/members';
import { caseSubjects, findOpenCase, noteStep } from './case';

class SellCollateral extends MovementRequest {
  @Field(yenOrNone, 'What the sale brought in, after its costs.')
  proceeds!: Decimal;

  @Field(is.text(200), "The broker's contract note.")
  reference!: string;
}

export const CollateralSold = defineEvent<
  Pool & Parcel & { defaulter: string; proceeds: Decimal; reference: string }
>({
  type: 'CollateralSold',
  summary: "A defaulter's collateral was sold for yen.",
  subjects: (sale) => [...caseSubjects(sale), `account:${sale.account}`],
  evolve: (state, { defaulter, account }) =>
    noteStep(state, defaulter, `collateral of ${account} has been sold`),
});

/** The proceeds take the holding's place in its pool, so they secure just what it did. */
export const sellCollateral = defineCommand({
  name: 'sell-collateral',
  summary: "Record the sale of a security or a currency that a defaulter's account had deposited (COM-24)",
  body: SellCollateral,
  decide(state, body) {
    const { account, purpose, reference } = body;
    const proceeds = decimal(body.proceeds);
    const holder = findAccount(state, account);
    const found = isRejection(holder) ? holder : findOpenCase(state, holder.participant);
    if (isRejection(found)) return found;
    if (body.asset === YEN)
      return malformed([{ field: 'asset', message: 'must be something other than yen' }]);
    const parcel = parcelOf(state, body);
    if (isRejection(parcel)) return parcel;
    const { asset, amount } = parcel;
    const deposited = depositOf(state, account, purpose, asset);
    if (big(amount).gt(deposited)) {
      const detail = `${account} has ${deposited} of ${asset} deposited for ${purpose}.`;
      return reject('sale-exceeds-deposit', 'COM-24', detail, { amount, deposited });
    }

    const pool = { account, purpose };
    const place: Place = [collateralBook(purpose), account];
    const sold = new Map([[asset, negate(amount)]]);
    const paid = {
      ...poolAfter(state, pool, new Map([...sold, [YEN, proceeds]])),
      asset: YEN,
      amount: proceeds,
    };
    return [
      CollateralSold({ defaulter: found.defaulter, ...pool, ...parcel, proceeds, reference }),
      CollateralWithdrawn(
        { ...poolAfter(state, pool, sold), ...parcel },
        move(amount, asset, place, keptAt(asset)),
      ),
      ...(proceeds === '0' ? [] : [CollateralDeposited(paid, move(proceeds, YEN, BANK, place))]),
      ...flagsAfter(state, pool, sold),
    ];
  },
});
