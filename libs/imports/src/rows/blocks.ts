import { BLOCK_COLUMNS, TradeRowsRefused } from '@seisan/clearing';
import { isRejection, type RejectionData } from '@seisan/kernel';

export interface Outcome {
  readonly position: number;
  readonly rejection?: RejectionData;
}

/** What `novate-trades` answered. */
export interface BlockReply {
  readonly position: number;
  readonly events: readonly { readonly type: string; readonly data: unknown }[];
}

/** A block saves little on fewer trades, which keep an event each. */
const FEWEST_ROWS = 100;
const SHARED = ['market', 'tradeDate', 'possibleRepeat'];
const FIELDS = new Set([...BLOCK_COLUMNS, ...SHARED]);

type Body = Readonly<Record<string, unknown>>;

/** Bodies of `novate-trade` as one of `novate-trades`, if a block can say all that they do. */
function blockOf(bodies: readonly object[]): object | undefined {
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

function outcomesIn({ position, events }: BlockReply, rows: number): Outcome[] {
  const outcomes: Outcome[] = Array.from({ length: rows }, () => ({ position }));
  for (const { type, data } of events) {
    if (type !== TradeRowsRefused.type) continue;
    for (const { row, ...rejection } of (data as Parameters<typeof TradeRowsRefused>[0]).rows)
      outcomes[row] = { position, rejection };
  }
  return outcomes;
}

/** Each trade's outcome. Nothing if they must go one by one, because a block cannot say them or would not fit in a commit. */
export async function sendAsBlock(
  bodies: readonly object[],
  send: (block: object) => Promise<BlockReply>,
): Promise<Outcome[] | undefined> {
  const block = blockOf(bodies);
  try {
    return block && outcomesIn(await send(block), bodies.length);
  } catch (error) {
    if (isRejection(error) && error.data.code === 'command-too-large') return undefined;
    throw error;
  }
}
