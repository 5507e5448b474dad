import {
  CollateralDeposited,
  CollateralExcluded,
  CollateralFlagCleared,
  CollateralFlagged,
  type CollateralMovement,
  CollateralReadmitted,
  CollateralRevalued,
  CollateralWithdrawn,
  DepositRedeemed,
  DepositSplit,
  fields,
  FLAG_KINDS,
  flagKey,
  type Impairment,
  IMPAIRMENT_NAMES,
  type Pool,
  type PoolChange,
  poolKey,
  type Purpose,
  PURPOSES,
  RulingOnIssue,
  YEN,
} from '@seisan/clearing';
import { add, type Decimal, Field, is, type IsoDate, negate, Optional } from '@seisan/kernel';
import type { Rows } from '../../tables/rows';
import { defineView } from '../../view';

class HoldingItem {
  @Field(fields.accountId) account!: string;
  @Field(is.oneOf(PURPOSES)) purpose!: Purpose;
  @Field(fields.underlyingId, 'A currency or a security.') asset!: string;
  @Field(is.unsignedDecimal, 'Units of a currency, shares or face value.') quantity!: Decimal;
  @Field(is.unsignedDecimal, 'Yen that it counts for.') value!: Decimal;
  @Field(
    is.oneOf(['good', 'stale', ...IMPAIRMENT_NAMES]),
    'Any but `good` and `stale` says why it counts for nothing.',
  )
  status!: 'good' | 'stale' | Impairment;
  @Optional(is.unsignedDecimal, 'Percent of market value.') rate?: Decimal;
  @Optional(is.unsignedDecimal) price?: Decimal;
  @Optional(is.date) priceDate?: IsoDate;
  @Optional(fields.marketId, 'The exchange whose price it is.') market?: string;
  @Optional(is.unsignedDecimal, "Yen for one unit of the asset's currency.") exchangeRate?: Decimal;
}

const holdingKey = (holding: Pool & { readonly asset: string }): string =>
  `${poolKey(holding)} ${holding.asset}`;

function putOrRemove(rows: Rows<HoldingItem>, item: HoldingItem): void {
  if (item.quantity === '0') rows.remove(holdingKey(item));
  else rows.put(item);
}

function copyHoldings(
  rows: Rows<HoldingItem>,
  { account, purpose, holdings = [] }: CollateralMovement | PoolChange,
): void {
  for (const { valuation, ...holding } of holdings) {
    const { rate, price, priceDate, market, exchangeRate, stale, impairment } = valuation ?? {};
    const status = impairment ?? (stale ? 'stale' : 'good');
    putOrRemove(rows, { account, purpose, ...holding, status, rate, price, priceDate, market, exchangeRate });
  }
}

function copyMovement(rows: Rows<HoldingItem>, movement: CollateralMovement, flow: Decimal): void {
  copyHoldings(rows, movement);
  const { account, purpose, asset } = movement;
  if (asset !== YEN) return;
  const quantity = add(rows.get(holdingKey(movement))?.quantity ?? '0', flow);
  putOrRemove(rows, { account, purpose, asset, quantity, value: quantity, status: 'good' });
}

export const collateral = defineView({
  name: 'collateral',
  summary: 'What each account has deposited for each purpose, and how it was valued',
  item: HoldingItem,
  audience: 'owners',
  keyOf: holdingKey,
  ownersOf: ({ account }) => [account],
  filterBy: ['account', 'purpose', 'asset', 'status'],
  project: (on) => [
    on(CollateralDeposited, (rows, deposit) => copyMovement(rows, deposit, deposit.amount)),
    on(CollateralWithdrawn, (rows, withdrawal) => copyMovement(rows, withdrawal, negate(withdrawal.amount))),
    on(CollateralRevalued, copyHoldings),
    on(DepositSplit, copyHoldings),
    on(DepositRedeemed, (rows, { yen, ...change }) =>
      copyMovement(rows, { ...change, asset: YEN, amount: yen }, yen),
    ),
  ],
});

class FlagItem {
  @Field(fields.participantId) participant!: string;
  @Field(fields.underlyingId) instrument!: string;
  @Field(is.oneOf(FLAG_KINDS)) kind!: (typeof FLAG_KINDS)[number];
  @Field(is.unsignedDecimal, 'What was deposited when the flag was raised.') quantity!: Decimal;
  @Optional(is.unsignedDecimal, 'The most that would not have been a concentration.') limit?: Decimal;
  @Field(is.instant) raisedAt!: string;
}

export const collateralFlags = defineView({
  name: 'collateral-flags',
  summary:
    "Deposits that are too large a part of an issue, or were issued by the depositor's own group (SEC-29-4)",
  item: FlagItem,
  audience: 'owners',
  keyOf: flagKey,
  ownersOf: ({ participant }) => [participant],
  filterBy: ['participant', 'instrument', 'kind'],
  project: (on) => [
    on(CollateralFlagged, (rows, flag, { header }) => rows.put({ ...flag, raisedAt: header.at })),
    on(CollateralFlagCleared, (rows, flag) => rows.remove(flagKey(flag))),
  ],
});

class ExclusionItem extends RulingOnIssue {
  @Field(is.oneOf(['delisting', 'accelerated'])) cause!: 'delisting' | 'accelerated';
  @Field(is.date, 'The first day on which it counts for nothing.') from!: IsoDate;
  @Optional(fields.underlyingId, 'The issuer whose bonds are excluded with it.') issuer?: string;
}

export const collateralExclusions = defineView({
  name: 'collateral-exclusions',
  summary: 'Issues that are no longer taken as collateral (EXC-C-6)',
  item: ExclusionItem,
  audience: 'public',
  keyOf: ({ instrument }) => instrument,
  filterBy: ['instrument', 'cause'],
  project: (on) => [
    on(CollateralExcluded, (rows, exclusion) => rows.put(exclusion)),
    on(CollateralReadmitted, (rows, { instrument }) => rows.remove(instrument)),
  ],
});
