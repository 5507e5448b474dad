import { fields, MarketsNotified, NoticeCirculated, NoticeGiven } from '@seisan/clearing';
import { Field, type Figures, is, Optional } from '@seisan/kernel';
import { defineView, sortable } from '../../view';

class MessageItem {
  @Field(is.count, 'Of the event that gave it.') position!: number;
  @Field(is.instant) at!: string;
  @Field(is.text(64)) kind!: string;
  @Field(is.text(32)) rule!: string;
  @Field(is.text(2000)) text!: string;
  @Optional(is.anyJson) figures?: Figures;
}

class NoticeItem extends MessageItem {
  @Field(fields.participantId) to!: string;
}

export const notices = defineView({
  name: 'notices',
  summary: 'What the rules require the clearing house to tell a participant, oldest first',
  item: NoticeItem,
  audience: 'owners',
  keyOf: ({ position, to }) => `${sortable(position)} ${to}`,
  ownersOf: ({ to }) => [to],
  filterBy: ['to', 'kind'],
  project: (on) => [
    on(NoticeGiven, (rows, notice, { position, header }) => rows.put({ position, at: header.at, ...notice })),
    on(NoticeCirculated, (rows, notice, { position, header }) => {
      for (const to of notice.to) rows.put({ position, at: header.at, ...notice, to });
    }),
  ],
});

export const marketNotices = defineView({
  name: 'market-notices',
  summary: 'What the rules require the clearing house to tell the markets, oldest first',
  item: MessageItem,
  audience: 'markets',
  keyOf: ({ position }) => sortable(position),
  filterBy: ['kind'],
  project: (on) => [
    on(MarketsNotified, (rows, notice, { position, header }) =>
      rows.put({ position, at: header.at, ...notice }),
    ),
  ],
});
