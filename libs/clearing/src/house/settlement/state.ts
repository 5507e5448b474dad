import {
  big,
  type Decimal,
  decimal,
  is,
  type IsoDate,
  negate,
  type Place,
  type TimeOfDay,
  type TokyoTime,
} from '@seisan/kernel';
import { BOOKS, CCP, type Currency, YEN } from '../books/chart';
import type { Pool } from '../collateral/pool';
import type { InstructionKind, Qualification } from '../services';

/** As the participant sees it. */
export const DIRECTIONS = ['pay', 'receive'] as const;
export type Direction = (typeof DIRECTIONS)[number];

export const SECURITIES_DIRECTIONS = ['deliver', 'collect'] as const;
export type SecuritiesDirection = (typeof SECURITIES_DIRECTIONS)[number];

/** A colon, which no other id holds, joins a participant to an issue. */
export const instructionId = is.matching(
  /^[A-Za-z0-9][A-Za-z0-9_.:-]{0,199}$/,
  'an id from /v1/settlement-instructions, such as "SI-20250402-ALPHA" or "DVP-20250403-ALPHA:7203"',
  'DVP-20250403-ALPHA:7203',
);

interface Terms {
  readonly id: string;
  /** `derivatives` unless given. */
  readonly kind?: InstructionKind;
  readonly participant: string;
  /** A gross instruction's. */
  readonly account?: string;
  /** The other leg of a gross delivery, which settles at the same moment. */
  readonly against?: string;
  /** Set on both legs of a gross delivery of OTC JGBs. */
  readonly service?: 'jgb-otc';
  /** Where collateral that is on its way out was deposited. */
  readonly withdrawnFrom?: Pool;
  readonly valueDate: IsoDate;
  readonly deadline: TokyoTime;
}

export interface PaymentInstruction extends Terms {
  readonly direction: Direction;
  /** Yen unless given. */
  readonly currency?: Currency;
  /** Whole yen, or another currency to the cent. */
  readonly amount: Decimal;
  /** The part of it that prefunding has met (SEC-51(2)). */
  readonly prefunded?: Decimal;
}

export interface SecuritiesInstruction extends Terms {
  readonly kind: InstructionKind;
  readonly direction: SecuritiesDirection;
  readonly instrument: string;
  /** Shares, units or face value. */
  readonly quantity: number;
  /** The part of it that has moved so far. */
  readonly settledQuantity?: number;
  /** The cash trade that a gross instruction settles. */
  readonly tradeId?: string;
  /** The delivery slip that it redeems (SEC-64). */
  readonly slip?: string;
  /** The day on which a gross delivery that has failed was first due (SEC-73). */
  readonly failedOn?: IsoDate;
  /** The day that it was priced for, once it has been moved from that day. */
  readonly firstDue?: IsoDate;
  /** Its value date was chosen, as against counted. */
  readonly dayNamed?: boolean;
}

export type Instruction = PaymentInstruction | SecuritiesInstruction;

export const OPEN_STATUSES = ['pending', 'overdue', 'withheld'] as const;

/** One account's part of a net payment, in its currency. Positive when the account receives. */
export interface Origin {
  readonly account: string;
  readonly service?: Qualification;
  readonly amount: Decimal;
}

export interface OpenInstruction<T extends Instruction = Instruction> {
  instruction: T;
  status: (typeof OPEN_STATUSES)[number];
  readonly origins?: readonly Origin[];
}

/** SEC-80, 81: a new time, or a new day, for the instructions of one value date. The optional fields narrow them. */
export interface Retiming {
  readonly date: IsoDate;
  readonly kind?: InstructionKind;
  readonly participant?: string;
  readonly instruction?: string;
  readonly direction?: Instruction['direction'];
  readonly time?: TimeOfDay;
  readonly to?: IsoDate;
}

/** What an issuer owes the clearing house as the holder of record. */
export interface IssuerPayment {
  readonly id: string;
  readonly instrument: string;
  readonly amount: Decimal;
  readonly currency: Currency;
  readonly paymentDate: IsoDate;
}

/** An instruction as it stood before its latest confirmation, and for securities the quantity that then moved. */
export interface Confirmed {
  readonly open: OpenInstruction;
  readonly moved?: number;
}

export interface SettlementState {
  /** For the last few business days, by day and id: what can still be reversed. */
  readonly confirmed: Map<IsoDate, Map<string, Confirmed>>;
  /** Those of every kind that are not yet settled, by id. */
  readonly instructions: Map<string, OpenInstruction>;
  /** The ids of the few that are not a participant's net: gross legs, and what is owed on delivery slips. */
  readonly unnetted: Set<string>;
  /** The ids of the securities instructions outside DVP, by issue. */
  readonly byIssue: Map<string, Set<string>>;
  /** Oldest first. */
  retimings: readonly Retiming[];
  readonly fromIssuers: Map<string, IssuerPayment>;
  /** How many are pending, by deadline. With these two, neither a timer nor a what-if goes through a DVP day. */
  readonly pendingBy: Map<TokyoTime, number>;
  /** By account and service: the parts of the `accrued` book. */
  readonly accruals: Map<string, Map<string, Decimal>>;
  /** The rows of the latest `confirm-settlements`, whose long work may still be running. A malformed one is null. */
  latestInBulk?: readonly ({ readonly instruction: string } | null)[];
}

export function noInstructions(): SettlementState {
  return {
    confirmed: new Map(),
    instructions: new Map(),
    unnetted: new Set(),
    byIssue: new Map(),
    retimings: [],
    fromIssuers: new Map(),
    pendingBy: new Map(),
    accruals: new Map(),
  };
}

export function isPayment(instruction: Instruction): instruction is PaymentInstruction {
  return instruction.direction === 'pay' || instruction.direction === 'receive';
}

/** Whether cash or securities come to the participant. */
export function isReceipt({ direction }: Instruction): boolean {
  return direction === 'receive' || direction === 'collect';
}

export function assetOf(instruction: Instruction): string {
  return isPayment(instruction) ? (instruction.currency ?? YEN) : instruction.instrument;
}

export function quantityLeft({ quantity, settledQuantity = 0 }: SecuritiesInstruction): number {
  return quantity - settledQuantity;
}

/** What has still to move, in yen or in quantity. Positive when the participant receives. */
export function signedAmount(instruction: Instruction): Decimal {
  const left = isPayment(instruction)
    ? decimal(big(instruction.amount).minus(instruction.prefunded ?? 0))
    : String(quantityLeft(instruction));
  return isReceipt(instruction) ? left : negate(left);
}

/** Where the books hold what an open instruction has still to move. */
export function placeOf({ instruction, status }: OpenInstruction): Place {
  return [status === 'withheld' ? BOOKS.withheld : BOOKS.due, instruction.participant];
}

/** The clearing house's account for securities on their way through one kind of settlement. Negative, like `bank`. */
export function depositoryFor(kind: InstructionKind): Place {
  return [`depository:${kind}`, CCP];
}
