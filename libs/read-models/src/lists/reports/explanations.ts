import { fields, instructionId } from '@seisan/clearing';
import { type Decimal, Field, is, notFound, Optional } from '@seisan/kernel';
import { EventItem, type Owns, present } from '../../event-visibility';
import { type Instructed, PARTS, traceInstruction } from '../../instruction-trail';
import type { List, Selection } from '../../list';
import { type BalanceName, keyOf } from '../../tables/balances';
import type { Tables } from '../../tables/tables';
import { sortable } from '../../view';
import { ownersFor } from '../../visible-balances';
import { settlementInstructions } from '../house/settlement';
import { TradeBehind, TradesBehind } from '../trades/trades-behind';

const MAX_TRADES_NAMED = 1000;

class Entry {
  @Field(fields.accountId, 'An account, a participant or `CCP`.') owner!: string;
  @Field(fields.instrumentId, 'A currency or an instrument.') asset!: string;
  @Field(is.text(64)) book!: string;
  @Field(is.count) position!: number;
  @Field(is.signedDecimal, "What the event adds. Positive: the owner's claim grows.") amount!: Decimal;
  @Field(is.signedDecimal, 'The sum of the amounts so far.') total!: Decimal;
  @Optional(is.objectOf(EventItem), 'With its command and who sent it. Absent if the reader may not see it.')
  event?: EventItem;
}

class InstructionEntry extends Entry {
  @Field(instructionId) instruction!: string;
  @Field(
    is.oneOf(PARTS),
    'On the `instructed` entry the total is what was instructed; on the last, what is left.',
  )
  part!: (typeof PARTS)[number];
  @Optional(
    is.listOf(is.objectOf(TradeBehind), 1, MAX_TRADES_NAMED),
    `The trades in it. A mark is of those, and of what was carried from the day before. \`/v1/trades\` has any past ${MAX_TRADES_NAMED}.`,
  )
  trades?: TradeBehind[];
}

const ownsOf = ({ owned }: Selection): Owns | undefined => owned && ((id) => owned.has(id));

/** An entry's key is its balance's or instruction's, then a number. */
function splitKey(key: string): [subject: string, number: number] {
  const space = key.lastIndexOf(' ');
  return space < 0 ? ['', 0] : [key.slice(0, space), Number(key.slice(space + 1))];
}

export const explainBalance: List<Entry> = {
  name: 'explain-balance',
  summary: 'The events that add up to a balance, with a running total',
  item: Entry,
  audience: 'owners',
  hasFixedOrder: true,
  filters: { owner: fields.accountId, asset: fields.instrumentId, book: is.text(64) },
  *select(tables, selection) {
    const { filters, asOf } = selection;
    const [lastKey, lastPosition] = splitKey(selection.after);
    const { asset, book } = filters as Partial<BalanceName>;
    const balancesOf = (owner: string): Iterable<BalanceName> =>
      asset === undefined || book === undefined
        ? tables.balances.everHeld(owner, lastKey, asOf, asset)
        : [{ owner, asset, book }];
    for (const owner of ownersFor(tables, selection, filters.owner)) {
      for (const name of balancesOf(owner)) {
        const key = keyOf(name);
        if (key < lastKey || (book ?? name.book) !== name.book) continue;
        // A balance is read from where the last page ended, and no further than this page needs.
        for (const step of tables.balances.steps(name, key === lastKey ? lastPosition : 0, asOf)) {
          const event = present(tables.streams.eventAt(step.position), ownsOf(selection));
          yield [`${key} ${sortable(step.position)}`, { ...name, ...step, event }];
        }
      }
    }
  },
};

/** The instruction that was asked for, or all that the reader may see from where the last page ended. */
function* instructionsFor(tables: Tables, selection: Selection, from: string): Generator<Instructed> {
  const rows = tables.rowsOf(settlementInstructions);
  const asked = selection.filters.instruction;
  const first = rows.get(String(asked ?? from));
  if (first && (selection.owned?.has(first.participant) ?? true)) yield first;
  else if (asked !== undefined) throw notFound('unknown-instruction', 'There is no such instruction.');
  if (asked !== undefined) return;
  for (const [, row] of rows.select({ ...selection, after: from })) yield row;
}

export const explainInstruction: List<InstructionEntry> = {
  name: 'explain-instruction',
  summary: "The events that add up to a settlement instruction, down through its accounts' accruals",
  item: InstructionEntry,
  audience: 'owners',
  hasFixedOrder: true,
  filters: { instruction: instructionId },
  *select(tables, selection) {
    const [lastId, lastIndex] = splitKey(selection.after);
    const owns = ownsOf(selection);
    const behind = new TradesBehind(tables, selection.asOf);
    for (const instructed of instructionsFor(tables, selection, lastId)) {
      const instruction = instructed.id;
      const trail = traceInstruction(tables, instructed, selection.asOf, owns);
      if (trail.length === 0) {
        throw notFound('unknown-instruction', `There was no such instruction at position ${selection.asOf}.`);
      }
      for (const [index, entry] of trail.entries()) {
        if (instruction === lastId && index <= lastIndex) continue;
        const recorded = tables.streams.eventAt(entry.position);
        const named = behind.of(entry, recorded).slice(0, MAX_TRADES_NAMED);
        const [event, trades] = [present(recorded, owns), named.length > 0 ? named : undefined];
        yield [`${instruction} ${sortable(index)}`, { instruction, ...entry, event, trades }];
      }
    }
  },
};
