import {
  BuyInEnded,
  BuyInFilled,
  BuyInRequested,
  BuyInRevised,
  DeferralDelivered,
  DeferralOverdue,
  DeferralRevised,
  DeliveryDeferred,
  FailEnded,
  FailReduced,
  FailRevised,
  FailRolled,
  fields,
  instructionId,
  InstructionRevised,
  isPayment,
  quantityLeft,
  SECURITIES_DIRECTIONS,
  type SecuritiesDirection,
  SecuritiesMoved,
  SlipExtended,
  SlipIssued,
  SlipOffered,
  SlipOfferEnded,
} from '@seisan/clearing';
import { add, type Decimal, Field, is, type IsoDate, Optional } from '@seisan/kernel';
import type { Rows } from '../../../tables/rows';
import { defineView } from '../../../view';

class AgedItem {
  @Field(is.date, 'When it was first due.') since!: IsoDate;
  @Field(is.count) quantity!: number;
}

class FailItem {
  @Field(fields.participantId) participant!: string;
  @Field(fields.instrumentId) instrument!: string;
  @Field(is.oneOf(SECURITIES_DIRECTIONS), '`deliver`: it has failed. `collect`: it waits.')
  direction!: SecuritiesDirection;
  @Field(is.count) quantity!: number;
  @Field(is.unsignedDecimal, 'Yen that is rolled with it.') value!: Decimal;
  @Field(is.listOf(is.objectOf(AgedItem), 1, 10_000), 'Oldest first.') ages!: readonly AgedItem[];
  @Field(is.count, 'Business days from when it was first due until `rolledTo`.') age!: number;
  @Field(is.date, 'When it is due again.') rolledTo!: IsoDate;
  @Field(is.unsignedDecimal, 'Yen charged to a deliverer so far, or paid to a receiver.') charges!: Decimal;
  @Field(is.flag, 'Whether it was last rolled on a no-fail day.') onNoFailDay!: boolean;
}

const keyOfFail = ({ participant, instrument }: Pick<FailItem, 'participant' | 'instrument'>): string =>
  `${instrument} ${participant}`;

export const fails = defineView({
  name: 'fails',
  summary: 'DVP deliveries that have failed, and those who wait for them, as of the last cut-off',
  item: FailItem,
  audience: 'owners',
  keyOf: keyOfFail,
  ownersOf: ({ participant }) => [participant],
  filterBy: ['participant', 'instrument', 'direction'],
  project: (on) => [
    on(FailRolled, (rows, { date, excluded, charge, accounts, ...fail }) => {
      const earlier = rows.get(keyOfFail(fail));
      rows.put({
        ...fail,
        charges: earlier?.direction === fail.direction ? add(earlier.charges, charge) : charge,
      });
    }),
    on(FailReduced, (rows, { accounts, ...fail }) => rows.patch(keyOfFail(fail), fail)),
    on(FailRevised, (rows, { accounts, ...fail }) =>
      rows.put({ charges: '0', onNoFailDay: false, ...rows.get(keyOfFail(fail)), ...fail }),
    ),
    on(FailEnded, (rows, fail) => rows.remove(keyOfFail(fail))),
  ],
});

/** Each side of a buy-in or a slip has a row of its own, so that neither learns who the other is. */
const keyOfSide = (id: string, direction: SecuritiesDirection): string => `${id} ${direction}`;

function patchBothSides<Item extends object>(
  rows: Rows<Item>,
  id: string,
  change: Partial<Item> | ((side: Item) => Partial<Item>),
): void {
  for (const direction of SECURITIES_DIRECTIONS) rows.patch(keyOfSide(id, direction), change);
}

const BUY_IN_STATUSES = ['open', 'filled', 'withdrawn', 'lapsed'] as const;

class BuyInItem {
  @Field(fields.recordId) id!: string;
  @Field(fields.participantId) participant!: string;
  @Field(is.oneOf(SECURITIES_DIRECTIONS), '`collect`: it asked for the buy-in. `deliver`: it must buy.')
  direction!: SecuritiesDirection;
  @Field(fields.instrumentId) instrument!: string;
  @Field(is.count) quantity!: number;
  @Field(is.count) bought!: number;
  @Field(is.date) requestedOn!: IsoDate;
  @Optional(is.date, 'Of the last purchase.') settlementDate?: IsoDate;
  @Field(is.oneOf(BUY_IN_STATUSES)) status!: (typeof BUY_IN_STATUSES)[number];
}

export const buyIns = defineView({
  name: 'buy-ins',
  summary: 'Buy-ins, with a row for each side',
  item: BuyInItem,
  audience: 'owners',
  keyOf: ({ id, direction }) => keyOfSide(id, direction),
  ownersOf: ({ participant }) => [participant],
  filterBy: ['participant', 'instrument', 'direction', 'status'],
  project: (on) => [
    on(BuyInRequested, (rows, { requester, failing, ...buyIn }, { header }) => {
      const terms = { ...buyIn, bought: 0, requestedOn: header.businessDate, status: 'open' } as const;
      rows.put({ ...terms, participant: requester, direction: 'collect' });
      rows.put({ ...terms, participant: failing, direction: 'deliver' });
    }),
    on(BuyInFilled, (rows, { id, bought, quantity: left, settlementDate }) =>
      patchBothSides<BuyInItem>(rows, id, (side) => ({
        bought: side.bought + bought,
        settlementDate,
        status: left === 0 ? 'filled' : 'open',
      })),
    ),
    on(BuyInRevised, (rows, { id, requester, failing, quantity: left }) =>
      patchBothSides<BuyInItem>(rows, id, ({ direction, bought }) => ({
        participant: direction === 'collect' ? requester : failing,
        quantity: bought + left,
      })),
    ),
    on(BuyInEnded, (rows, { id, outcome }) => patchBothSides(rows, id, { status: outcome })),
  ],
});

const SLIP_STATUSES = ['offered', 'declined', 'lapsed', 'issued', 'redeemed'] as const;

class SlipItem {
  @Field(fields.recordId) id!: string;
  @Field(fields.participantId) participant!: string;
  @Field(is.oneOf(SECURITIES_DIRECTIONS), '`deliver`: it gives the slip. `collect`: it takes it.')
  direction!: SecuritiesDirection;
  @Field(instructionId, 'The instruction that the slip stands in for.') instruction!: string;
  @Field(fields.instrumentId) instrument!: string;
  @Field(is.count) quantity!: number;
  @Optional(is.date) dueDate?: IsoDate;
  @Field(is.oneOf(SLIP_STATUSES)) status!: (typeof SLIP_STATUSES)[number];
}

export const deliverySlips = defineView({
  name: 'delivery-slips',
  summary: 'Delivery slips, with a row for each side',
  item: SlipItem,
  audience: 'owners',
  keyOf: ({ id, direction }) => keyOfSide(id, direction),
  ownersOf: ({ participant }) => [participant],
  filterBy: ['participant', 'instrument', 'direction', 'status'],
  project: (on) => [
    on(SlipOffered, (rows, { id, instrument, quantity, deliverer, delivery, receiver, collection }) => {
      const terms = { id, instrument, quantity, status: 'offered' } as const;
      rows.put({ ...terms, participant: deliverer, direction: 'deliver', instruction: delivery });
      rows.put({ ...terms, participant: receiver, direction: 'collect', instruction: collection });
    }),
    on(SlipOfferEnded, (rows, { id, outcome }) => patchBothSides(rows, id, { status: outcome })),
    on(SlipIssued, (rows, { id, dueDate }) => patchBothSides(rows, id, { status: 'issued', dueDate })),
    on(SlipExtended, (rows, { id, dueDate }) => patchBothSides(rows, id, { dueDate })),
    on(InstructionRevised, (rows, revised) => {
      if (isPayment(revised) || revised.slip === undefined) return;
      const { slip, direction, participant, quantity, valueDate: dueDate } = revised;
      if (quantityLeft(revised) === 0) rows.patch(keyOfSide(slip, direction), { status: 'redeemed' });
      else rows.patch(keyOfSide(slip, direction), { participant, quantity, dueDate });
    }),
    on(SecuritiesMoved, (rows, movement) => {
      const { slip, direction } = movement;
      if (slip !== undefined && quantityLeft(movement) === 0)
        rows.patch(keyOfSide(slip, direction), { status: 'redeemed' });
    }),
  ],
});

const DEFERRAL_STATUSES = ['open', 'overdue', 'delivered'] as const;

class DeferralItem {
  @Field(fields.recordId) id!: string;
  @Field(fields.accountId) account!: string;
  @Field(fields.instrumentId) instrument!: string;
  @Field(is.count) quantity!: number;
  @Field(is.date) deferredOn!: IsoDate;
  @Optional(is.date, 'The rules set none for a DVP trade.') dueDate?: IsoDate;
  @Field(is.oneOf(DEFERRAL_STATUSES)) status!: (typeof DEFERRAL_STATUSES)[number];
}

export const deferrals = defineView({
  name: 'deferrals',
  summary: 'Deliveries to their agents that non-clearing participants have put off',
  item: DeferralItem,
  audience: 'owners',
  keyOf: ({ id }) => id,
  ownersOf: ({ account }) => [account],
  filterBy: ['account', 'instrument', 'status'],
  project: (on) => [
    on(DeliveryDeferred, (rows, deferral) => rows.put({ ...deferral, status: 'open' })),
    on(DeferralRevised, (rows, deferral) => rows.patch(deferral.id, deferral)),
    on(DeferralOverdue, (rows, { id }) => rows.patch(id, { status: 'overdue' })),
    on(DeferralDelivered, (rows, { id }) => rows.patch(id, { status: 'delivered' })),
  ],
});
