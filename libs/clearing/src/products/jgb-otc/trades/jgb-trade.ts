import { type Decimal, Field, is, type IsoDate, Optional } from '@seisan/kernel';
import { accountId, tradeId } from '../../../fields';

export const JGB_TRADE_KINDS = ['outright', 'repo', 'basket-repo'] as const;

export class Parties {
  @Field(tradeId, "The matching system's own, unique within its day.")
  tradeId!: string;

  @Field(accountId, 'The netting account that gets the bonds; in a repo, at its start.')
  buyer!: string;

  @Field(accountId)
  seller!: string;

  @Optional(is.date, 'The open day. Without it, a trade just like one of a recent day is taken for a repeat.')
  tradeDate?: IsoDate;
}

export interface JgbOtcTrade extends Parties {
  readonly kind: (typeof JGB_TRADE_KINDS)[number];
  readonly tradeDate: IsoDate;
  readonly instrument?: string;
  readonly basket?: string;
  readonly face?: number;
  readonly price?: Decimal;
  /** Percent a year. */
  readonly rate?: Decimal;
  /** The day on which the buyer pays `amount`, in yen. */
  readonly settlementDate: IsoDate;
  readonly amount: Decimal;
  /** The day on which a repo's seller pays `endAmount`. */
  readonly endDate?: IsoDate;
  readonly endAmount?: Decimal;
}
