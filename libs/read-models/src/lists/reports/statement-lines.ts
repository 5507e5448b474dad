import {
  BOOKS,
  collateralBook,
  DifferencePosted,
  FailRolled,
  FeesAccrued,
  FeesInvoiced,
  fields,
  InstructionRevised,
  InterestAccrued,
  OptionAssigned,
  OptionExercised,
  PaymentInstructed,
  PositionMarked,
  QualificationFeeCharged,
  QualificationFeeRefunded,
  TradeNovated,
  tradesInBlock,
  TradesNovated,
  YEN,
} from '@seisan/clearing';
import type { RecordedEvent } from '@seisan/journal';
import {
  add,
  compareText,
  type Decimal,
  type DomainEvent,
  entryOf,
  Field,
  is,
  isEvent,
  type IsoDate,
  negate,
  Optional,
  type Posting,
  sumOf,
} from '@seisan/kernel';
import { sortable } from '../../view';

/** In the order of a statement. Those after `closing` are for information, and add up to nothing. */
export const SECTIONS = [
  'opening',
  'accounts-moved',
  'trades',
  'marks',
  'exercises',
  'corrections',
  'instructed',
  'fees',
  'collateral',
  'payments',
  'other',
  'closing',
  'calls',
  'securities-held',
] as const;
type Section = (typeof SECTIONS)[number];

export class StatementLine {
  @Field(is.date) date!: IsoDate;
  @Field(fields.participantId) participant!: string;
  @Field(is.oneOf(SECTIONS)) section!: Section;
  @Optional(fields.accountId) account?: string;
  @Optional(is.text(200), 'An instrument, an instruction, a call or an invoice.') about?: string;
  @Optional(is.text(64), 'The type of the events that the line adds up.') event?: string;
  @Optional(is.count, 'How many they are.') count?: number;
  @Optional(is.signedDecimal, 'Lots bought less lots sold, or the quantity of a security held.')
  quantity?: Decimal;
  @Field(is.signedDecimal, "Yen. Positive in the participant's favour.") amount!: Decimal;
  @Optional(is.signedDecimal, 'Yen, after this line. Absent on a line that is for information.')
  balance?: Decimal;
}

export type Entry = Omit<StatementLine, 'date' | 'participant' | 'balance'>;

type Movement = Pick<DomainEvent, 'type' | 'data' | 'postings'>;

const isCollateral = (book: string): boolean => book.startsWith(collateralBook(''));
const MONEY_BOOKS: readonly string[] = [BOOKS.accrued, BOOKS.due, BOOKS.withheld, BOOKS.unbilled];

/** Yen deposited, owed or owing. The money of a trade in securities, a swap or a repo joins it once it is instructed. */
export function isOnStatement(book: string, asset: string): boolean {
  return asset === YEN && (MONEY_BOOKS.includes(book) || isCollateral(book));
}

const SECTION_OF_TYPE = new Map<string, Section>([
  [PositionMarked.type, 'marks'],
  [DifferencePosted.type, 'corrections'],
  ...[OptionExercised, OptionAssigned].map(({ type }) => [type, 'exercises'] as const),
  ...[PaymentInstructed, InstructionRevised, FailRolled].map(({ type }) => [type, 'instructed'] as const),
  ...[FeesAccrued, InterestAccrued, FeesInvoiced, QualificationFeeCharged, QualificationFeeRefunded].map(
    ({ type }) => [type, 'fees'] as const,
  ),
]);

const isLots = (book: string): boolean => book === BOOKS.long || book === BOOKS.short;

function sectionOf({ type, postings = [] }: Movement): Section {
  const moves = (isBook: (book: string) => boolean): boolean => postings.some(([book]) => isBook(book));
  const isPaid = moves((book) => book === BOOKS.bank);
  // A confirmation that is reversed takes back a payment, and instructs nothing new.
  if (isPaid && type === InstructionRevised.type) return 'payments';
  const usual = moves(isLots) ? 'trades' : moves(isCollateral) ? 'collateral' : isPaid ? 'payments' : 'other';
  return SECTION_OF_TYPE.get(type) ?? usual;
}

/** A block's postings are netted over its series, so its trades are taken one by one, as if they had come that way. */
function* oneByOne(event: RecordedEvent, owners: ReadonlySet<string>): Generator<Movement> {
  if (!isEvent(event, TradesNovated)) {
    yield event;
    return;
  }
  const { terms, trades } = event.data;
  const own = trades.filter(([, , buyer, seller]) => owners.has(buyer) || owners.has(seller));
  for (const trade of tradesInBlock({ terms, trades: own })) {
    // A night trade comes on to the statement as its day opens, and a trade in securities once it is instructed.
    if (!isEvent(trade, TradeNovated) || trade.data.night) continue;
    const { instrument, buyer, seller, quantity, premium = '0' } = trade.data;
    const postings: Posting[] = [
      [BOOKS.long, buyer, instrument, String(quantity)],
      [BOOKS.short, seller, instrument, String(-quantity)],
      [BOOKS.accrued, buyer, YEN, negate(premium)],
      [BOOKS.accrued, seller, YEN, premium],
    ];
    yield { ...trade, postings };
  }
}

/** What one event did to each of these owners. Money that only passes between a participant's own books is left out. */
function entriesIn(event: Movement, owners: ReadonlySet<string>): Entry[] {
  const own = (event.postings ?? []).filter(([, owner]) => owners.has(owner));
  const yen = own.filter(([book, , asset]) => isOnStatement(book, asset));
  const lots = own.filter(([book]) => isLots(book));
  const section = sectionOf(event);
  if (sumOf(yen.map(([, , , amount]) => amount)).eq(0) && lots.length === 0 && section !== 'marks') return [];

  const { instrument, invoice, instruction, id } = event.data as Partial<
    Record<'instrument' | 'invoice' | 'instruction' | 'id', string>
  >;
  const entries = new Map<string, Entry & { quantity: Decimal }>();
  for (const [book, account, asset, amount] of [...yen, ...lots]) {
    // Lots of different series are never added together.
    const [about, figure] = isLots(book)
      ? [asset, 'quantity' as const]
      : [instrument ?? invoice ?? instruction ?? id, 'amount' as const];
    const entry = entryOf(entries, `${account} ${about ?? ''}`, () => ({
      section,
      account,
      about,
      event: event.type,
      quantity: '0',
      amount: '0',
    }));
    entry[figure] = add(entry[figure], amount);
  }
  return [...entries.values()].filter(({ amount, quantity }) => amount !== '0' || quantity !== '0');
}

/** A line for each account, subject and type of event. */
export function movementsIn(events: Iterable<RecordedEvent>, owners: ReadonlySet<string>): Entry[] {
  const lines = new Map<string, Entry>();
  for (const event of events) {
    for (const entry of [...oneByOne(event, owners)].flatMap((each) => entriesIn(each, owners))) {
      const key = `${sortable(SECTIONS.indexOf(entry.section))} ${entry.account ?? ''} ${entry.about ?? ''} ${entry.event ?? ''}`;
      const { count = 0, quantity = '0', amount = '0' } = lines.get(key) ?? {};
      lines.set(key, {
        ...entry,
        count: count + 1,
        quantity: add(quantity, entry.quantity ?? '0'),
        amount: add(amount, entry.amount),
      });
    }
  }
  return [...lines]
    .sort(([a], [b]) => compareText(a, b))
    .map(([, line]) => (line.quantity === '0' ? { ...line, quantity: undefined } : line));
}
