import {
  fields,
  type GiveUp,
  GiveUpDeclined,
  GiveUpExtended,
  GiveUpLapsed,
  GiveUpOffered,
  GiveUpTaken,
  GiveUpWithdrawn,
  type Side,
  SIDES,
} from '@seisan/clearing';
import { type Decimal, Field, is, type IsoDate, known } from '@seisan/kernel';
import { Rows } from '../../../tables/rows';
import { defineView, sortable } from '../../../view';

const GIVE_UP_STATUSES = ['pending', 'taken', 'declined', 'withdrawn', 'lapsed'] as const;

class GiveUpItem {
  @Field(fields.tradeId) tradeId!: string;
  @Field(fields.marketId) market!: string;
  @Field(is.date) tradeDate!: IsoDate;
  @Field(is.oneOf(SIDES)) side!: Side;
  @Field(fields.instrumentId) instrument!: string;
  @Field(fields.lots) quantity!: number;
  @Field(is.signedDecimal) price!: Decimal;
  @Field(fields.accountId) from!: string;
  @Field(fields.accountId) to!: string;
  @Field(is.date, 'It lapses when this day closes.') openUntil!: IsoDate;
  @Field(is.oneOf(GIVE_UP_STATUSES)) status!: (typeof GIVE_UP_STATUSES)[number];
  @Field(is.count, 'Of the event that offered it.') position!: number;
}

function prefixOf({ tradeDate, market, tradeId, side, from, to }: GiveUp): string {
  return `${[tradeDate, market, tradeId, side, from, to].join(' ')} `;
}

const keyOf = (item: GiveUpItem): string => prefixOf(item) + sortable(item.position);

/** Two accounts have one offer of a side between them at a time, so an answer is to their latest. */
const latest = (rows: Rows<GiveUpItem>, offer: GiveUp): GiveUpItem =>
  known(rows.startingWith(prefixOf(offer)).at(-1), 'an offer');

const endsAs =
  (status: GiveUpItem['status']) =>
  (rows: Rows<GiveUpItem>, offer: GiveUp): void =>
    rows.put({ ...latest(rows, offer), status });

export const giveUps = defineView({
  name: 'give-ups',
  summary: 'Give-ups, made and received',
  item: GiveUpItem,
  audience: 'owners',
  keyOf,
  ownersOf: ({ from, to }) => [from, to],
  filterBy: ['tradeId', 'from', 'to', 'status'],
  project: (on) => [
    on(GiveUpOffered, (rows, offer, { position }) => rows.put({ ...offer, status: 'pending', position })),
    on(GiveUpExtended, (rows, offer) => rows.put({ ...latest(rows, offer), openUntil: offer.openUntil })),
    on(GiveUpTaken, endsAs('taken')),
    on(GiveUpDeclined, endsAs('declined')),
    on(GiveUpWithdrawn, endsAs('withdrawn')),
    on(GiveUpLapsed, endsAs('lapsed')),
  ],
});
