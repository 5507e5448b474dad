import {
  fields,
  JGB_AUCTION_FAILURES,
  JGB_AUCTION_KINDS,
  JgbAccountNettedOut,
  JgbAuctionDecided,
  JgbAwardMadeProvisional,
  JgbConsultationEnded,
  JgbConsultationSet,
  JgbLegsPassed,
  JgbLotsOffered,
} from '@seisan/clearing';
import { add, type Decimal, Field, is, type IsoDate, Optional } from '@seisan/kernel';
import { defineView, inOrderOfIssue, sortable } from '../../../view';

class JgbAwardItem {
  @Field(fields.recordId) auction!: string;
  @Field(fields.participantId) defaulter!: string;
  @Field(is.oneOf(JGB_AUCTION_KINDS)) kind!: (typeof JGB_AUCTION_KINDS)[number];
  @Field(is.dictionaryOf(fields.recordId, is.unsignedDecimal, 500), 'Yen, by lot.')
  risks!: Readonly<Record<string, Decimal>>;
  @Optional(is.instant, 'Set if the award was provisional: when the deposits were due.') depositsDue?: string;
  @Optional(is.dictionaryOf(fields.recordId, is.count, 500), 'Units, by lot, once it is decided.')
  awarded?: Readonly<Record<string, number>>;
  @Field(is.signedDecimal, 'Yen: how much better than the latest prices the winners did.') cost!: Decimal;
  @Optional(is.oneOf(JGB_AUCTION_FAILURES), 'Why not all was awarded.')
  failure?: (typeof JGB_AUCTION_FAILURES)[number];
  @Optional(is.date) rerunOn?: IsoDate;
  @Optional(is.flag, 'It led to consultation.') consult?: boolean;
}

export const jgbAwards = defineView({
  name: 'jgb-awards',
  summary: 'The result and cost of each auction of OTC JGBs, and the next step',
  item: JgbAwardItem,
  audience: 'confidential',
  keyOf: ({ auction }) => inOrderOfIssue(auction),
  filterBy: ['auction', 'defaulter'],
  project: (on) => [
    on(JgbLotsOffered, (rows, { lots, ...offer }) =>
      rows.put({ ...offer, risks: Object.fromEntries(lots.map(({ lot, risk }) => [lot, risk])), cost: '0' }),
    ),
    on(JgbAwardMadeProvisional, (rows, { auction, deadline }) =>
      rows.patch(inOrderOfIssue(auction), { depositsDue: deadline }),
    ),
    on(JgbAuctionDecided, (rows, verdict) => rows.patch(inOrderOfIssue(verdict.auction), verdict)),
    on(JgbLegsPassed, (rows, { auction, cost }) => {
      if (auction !== undefined)
        rows.patch(inOrderOfIssue(auction), (item) => ({ cost: add(item.cost, cost) }));
    }),
  ],
});

const CONSULTATION_STATUSES = ['under-way', 'agreed', 'netted'] as const;

class JgbConsultationItem {
  @Field(fields.participantId) defaulter!: string;
  @Field(is.date, 'Its last day.') until!: IsoDate;
  @Field(is.oneOf(CONSULTATION_STATUSES)) status!: (typeof CONSULTATION_STATUSES)[number];
}

export const jgbConsultations = defineView({
  name: 'jgb-consultations',
  summary: 'The latest consultation on each OTC JGB default',
  item: JgbConsultationItem,
  audience: 'confidential',
  keyOf: ({ defaulter }) => defaulter,
  filterBy: ['defaulter', 'status'],
  project: (on) => [
    on(JgbConsultationSet, (rows, { defaulter, until }) =>
      rows.put({ defaulter, until, status: 'under-way' }),
    ),
    on(JgbConsultationEnded, (rows, { defaulter, outcome }) => rows.patch(defaulter, { status: outcome })),
  ],
});

class JgbNettingItem {
  @Field(is.count) position!: number;
  @Field(is.date) date!: IsoDate;
  @Field(fields.accountId) account!: string;
  @Field(is.signedDecimal, 'Yen, at present value. Each figure is positive if owed to the account.')
  cash!: Decimal;
  @Field(is.signedDecimal, 'At the reference price, with accrued interest.') bonds!: Decimal;
  @Field(is.signedDecimal, 'At present value.') baskets!: Decimal;
  @Field(is.signedDecimal, 'Variation margin, returned.') variation!: Decimal;
  @Field(is.signedDecimal) net!: Decimal;
}

export const jgbCloseOutAmounts = defineView({
  name: 'jgb-close-out-amounts',
  summary: 'What each netting account came to in a close-out netting',
  item: JgbNettingItem,
  audience: 'owners',
  keyOf: ({ position }) => sortable(position),
  ownersOf: ({ account }) => [account],
  filterBy: ['account', 'date'],
  project: (on) => [
    on(JgbAccountNettedOut, (rows, netted, { position }) => rows.put({ position, ...netted })),
  ],
});
