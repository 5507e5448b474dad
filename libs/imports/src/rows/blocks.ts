import { BLOCK_COLUMNS, TradeRowsRefused } from '@seisan/clearing';
import type { RejectionData } from '@seisan/kernel';

export interface Outcome {
  readonly position: number;
  readonly rejection?: RejectionData;
}

/** What `novate-trades` answered, or nothing if the block was too large for one commit. */
export type BlockReply =
  | {
      readonly position: number;
      readonly events: readonly { readonly type: string; readonly data: unknown }[];
    }
  | undefined;

export const TOO_LARGE = 'command-too-large';

/** A block saves little on fewer trades, which keep an event each. */
const FEWEST_ROWS = 100;
const SHARED = ['market', 'tradeDate', 'possibleRepeat'];
const FIELDS = new Set([...BLOCK_COLUMNS, ...SHARED]);

type Body = Readonly<Record<string, unknown>>;

/** Bodies of `novate-trade` as one of `novate-trades`, if a block can say all that they do. */
export function blockOf(bodies: readonly object[]): object | undefined {
  const [first = {}] = bodies as readonly Body[];
  const fits = (body: Body): boolean =>
    SHARED.every((name) => body[name] === first[name]) &&
    Object.keys(body).every((name) => FIELDS.has(name) || body[name] === undefined);
  if (bodies.length < FEWEST_ROWS || !(bodies as readonly Body[]).every(fits)) return undefined;
  const rowOf = (body: Body): unknown[] =>
    BLOCK_COLUMNS.slice(0, body.executedAt === undefined ? -1 : undefined).map((name) => body[name] ?? null);
  return {
    ...Object.fromEntries(SHARED.map((name) => [name, first[name]])),
    trades: (bodies as readonly Body[]).map(rowOf),
  };
}

export function outcomesIn({ position, events }: NonNullable<BlockReply>, rows: number): Outcome[] {
  const outcomes: Outcome[] = Array.from({ length: rows }, () => ({ position }));
  for (const { type, data } of events) {
    if (type !== TradeRowsRefused.type) continue;
    for (const { row, ...rejection } of (data as Parameters<typeof TradeRowsRefused>[0]).rows)
      outcomes[row] = { position, rejection };
  }
  return outcomes;
}
