import {
  BOOKS,
  collateralBook,
  DifferencePosted,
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
  YEN,
} from '@seisan/clearing';
import type { RecordedEvent } from '@seisan/journal';
import {
  add,
  compareText,
  type Decimal,
  Field,
  is,
  type IsoDate,
  Optional,
  type Posting,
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
  ...[PaymentInstructed, InstructionRevised].map(({ type }) => [type, 'instructed'] as const),
  ...[FeesAccrued, InterestAccrued, FeesInvoiced, QualificationFeeCharged, QualificationFeeRefunded].map(
    ({ type }) => [type, 'fees'] as const,
  ),
]);

const isLots = (book: string): boolean => book === BOOKS.long || book === BOOKS.short;

function sectionOf({ type, postings = [] }: RecordedEvent): Section {
  const moves = (isBook: (book: string) => boolean): boolean => postings.some(([book]) => isBook(book));
  const usual = moves(isLots)
    ? 'trades'
    : moves(isCollateral)
      ? 'collateral'
      : moves((book) => book === BOOKS.bank)
        ? 'payments'
        : 'other';
  return SECTION_OF_TYPE.get(type) ?? usual;
}

/** What one event did to each of these owners. Money that only passes between a participant's own books is left out. */
function entriesIn(event: RecordedEvent, owners: ReadonlySet<string>): Entry[] {
  const own = (event.postings ?? []).filter(([, owner]) => owners.has(owner));
  const yen = own.filter(([book, , asset]) => isOnStatement(book, asset));
  const lots = own.filter(([book]) => isLots(book));
  const totalOf = (postings: readonly Posting[], owner?: string): Decimal =>
    postings.reduce(
      (total, posting) => ((owner ?? posting[1]) === posting[1] ? add(total, posting[3]) : total),
      '0',
    );
  const section = sectionOf(event);
  if (totalOf(yen) === '0' && lots.length === 0 && section !== 'marks') return [];

  const { instrument, invoice, id } = event.data as Partial<Record<'instrument' | 'invoice' | 'id', string>>;
  return [...new Set([...yen, ...lots].map(([, owner]) => owner))].flatMap((owner) => {
    const [amount, quantity] = [totalOf(yen, owner), totalOf(lots, owner)];
    if (amount === '0' && quantity === '0') return [];
    return {
      section,
      account: owner,
      about: instrument ?? invoice ?? id,
      event: event.type,
      count: 1,
      quantity,
      amount,
    };
  });
}

/** A line for each account, subject and type of event. */
export function movementsIn(events: Iterable<RecordedEvent>, owners: ReadonlySet<string>): Entry[] {
  const lines = new Map<string, Entry>();
  for (const event of events) {
    for (const entry of entriesIn(event, owners)) {
      const key = `${sortable(SECTIONS.indexOf(entry.section))} ${entry.account ?? ''} ${entry.about ?? ''} ${event.type}`;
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
