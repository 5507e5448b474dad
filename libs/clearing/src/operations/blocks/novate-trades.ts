import {
  type DomainEvent,
  Field,
  fieldsOf,
  type FieldType,
  is,
  type IsoDate,
  isRejection,
  known,
  malformed,
  Optional,
  type Rejection,
  type RejectionData,
} from '@seisan/kernel';
import { marketId } from '../../fields';
import type { Trade } from '../../house/trades/trade-register';
import { defineCommand, defineEvent } from '../define';
import { novate, NovateTrade, recallNamesakes } from '../novate-trade';
import { abridged } from '../refused-rows';
import { BlockBuilder } from './block-builder';

/** So many rows of ordinary ids fit in one commit with their postings. */
export const MAX_BLOCK_ROWS = 2000;

/** The fields of `novate-trade` that a row gives, in their order. The last may be left out. */
export const BLOCK_COLUMNS = [
  'tradeId',
  'instrument',
  'buyer',
  'seller',
  'quantity',
  'price',
  'executedAt',
] as const;

type Row = readonly unknown[];

const MAX_CELLS = 16;

/** Only its outline is checked with the body, so that one bad row does not refuse the rest. */
const row: FieldType<Row> = {
  expects: `a list of ${BLOCK_COLUMNS.slice(0, -1).join(', ')} and, if wanted, executedAt`,
  schema: {
    type: 'array',
    items: {},
    maxItems: MAX_CELLS,
    example: ['0401-1', 'FUT', 'ALPHA-H', 'BRAVO-H', 3, '35000'],
  },
  accepts: (value): value is Row =>
    Array.isArray(value) &&
    value.length <= MAX_CELLS &&
    value.every((cell) => typeof cell !== 'object' || cell === null),
};

class NovateTrades {
  @Field(
    is.listOf(row, 1, MAX_BLOCK_ROWS),
    'Each is `[tradeId, instrument, buyer, seller, quantity, price]`, and may end with `executedAt`.',
  )
  trades!: Row[];

  @Optional(marketId, 'For every row, as in `novate-trade`.')
  market?: string;

  @Optional(is.date, 'For every row, as in `novate-trade`.')
  tradeDate?: IsoDate;

  @Optional(is.flag, 'For every row, as in `novate-trade`.')
  possibleRepeat?: boolean;
}

export interface RefusedRow extends RejectionData {
  /** Its place in `trades`, from 0. */
  readonly row: number;
  readonly tradeId?: string;
}

export const TradeRowsRefused = defineEvent<{ readonly rows: readonly RefusedRow[] }>({
  type: 'TradeRowsRefused',
  summary: 'Rows of a block were not novated, each for the reason that `novate-trade` would have given.',
  audience: 'confidential',
});

const COLUMN_TYPES = BLOCK_COLUMNS.map((column) =>
  known(
    fieldsOf(NovateTrade).find(({ name }) => name === column),
    column,
  ),
);

function findReport(
  cells: Row,
  { market, tradeDate, possibleRepeat }: NovateTrades,
): NovateTrade | Rejection {
  if (cells.length > BLOCK_COLUMNS.length)
    return malformed([{ field: 'row', message: `must be ${row.expects}` }]);
  const wrong = COLUMN_TYPES.find(
    ({ type, required }, place) =>
      (required || (cells[place] ?? null) !== null) && !type.accepts(cells[place]),
  );
  if (wrong) return malformed([{ field: wrong.name, message: `must be ${wrong.type.expects}` }]);
  const [tradeId, instrument, buyer, seller, quantity, price, executedAt] = cells;
  const report = {
    tradeId,
    market,
    tradeDate,
    instrument,
    buyer,
    seller,
    quantity,
    price,
    executedAt: executedAt ?? undefined,
    possibleRepeat,
  };
  return report as NovateTrade;
}

interface Recalled {
  readonly report: NovateTrade | Rejection;
  readonly namesakes: readonly Trade[];
}

export const novateTrades = defineCommand({
  name: 'novate-trades',
  summary:
    'Novate a block of matched trades in one event. Each row is accepted or refused by itself (SEC-46)',
  body: NovateTrades,
  roles: ['market'],
  recall: (memos, state, body: NovateTrades) =>
    body.trades.map((cells): Recalled => {
      const report = findReport(cells, body);
      return { report, namesakes: isRejection(report) ? [] : recallNamesakes(memos, state, report) };
    }),
  decide(state, _body, { recalled, position, now }) {
    const block = new BlockBuilder();
    const earlier = new Map<string, readonly Trade[]>();
    // A JGB settles by instructions of its own, so its trade keeps its own events.
    const apart: DomainEvent[] = [];
    const refused: RefusedRow[] = [];
    for (const [place, { report, namesakes }] of recalled.entries()) {
      if (isRejection(report)) {
        refused.push({ row: place, ...report.data });
        continue;
      }
      const inBlock = earlier.get(report.tradeId);
      const all = inBlock ? [...inBlock, ...namesakes] : namesakes;
      const decision = novate(
        state,
        report,
        { recalled: all, position: position + apart.length, now },
        block.posted,
      );
      if (isRejection(decision)) {
        refused.push({ row: place, tradeId: report.tradeId, ...decision.data });
        continue;
      }
      const novated = known(decision[0], 'a novation');
      earlier.set(report.tradeId, inBlock ? [...inBlock, novated.data as Trade] : [novated.data as Trade]);
      if (decision.length > 1) apart.push(...decision);
      else block.add(novated);
    }
    // The refusals come first, so that a reply that is cut short still has them.
    return [
      ...(refused.length > 0 ? [TradeRowsRefused({ rows: abridged(refused) })] : []),
      ...apart,
      ...block.events(),
    ];
  },
});
