import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { t } from '../wording/language';
import type { Column } from './table';

/** Something that is done to several items at once. */
export interface Bulk<Item> {
  /** Nothing, for an item that cannot be chosen. */
  readonly keyOf: (item: Item) => string | undefined;
  /** What its box is called, if not by its key. */
  readonly nameOf?: (item: Item) => string;
  readonly tools: (chosen: Item[]) => ComponentChildren;
}

/** Only items that are in `rows` count as chosen, so nothing is done to one that has gone from view. */
export function useTicking<Item>(
  bulk: Bulk<Item> | undefined,
  rows: readonly Item[],
): { ticks?: Column<Item>; tools?: ComponentChildren } {
  const [ticked, setTicked] = useState<ReadonlySet<string>>(new Set());
  if (!bulk) return {};
  const keys = rows.flatMap((row) => bulk.keyOf(row) ?? []);
  const areAllTicked = keys.length > 0 && keys.every((key) => ticked.has(key));
  const toggle = (key: string): void => {
    const next = new Set(ticked);
    if (!next.delete(key)) next.add(key);
    setTicked(next);
  };
  const ticks: Column<Item> = {
    name: 'chosen',
    heading: (
      <label class="tick">
        <input
          type="checkbox"
          checked={areAllTicked}
          onChange={() => setTicked(new Set(areAllTicked ? [] : keys))}
        />
        <span class="unseen">{t('Choose all')}</span>
      </label>
    ),
    cell: (row) => {
      const key = bulk.keyOf(row);
      return (
        key && (
          <input
            type="checkbox"
            aria-label={bulk.nameOf?.(row) ?? key}
            checked={ticked.has(key)}
            onChange={() => toggle(key)}
          />
        )
      );
    },
  };
  return {
    ticks,
    tools: rows.length > 0 && bulk.tools(rows.filter((row) => ticked.has(bulk.keyOf(row) ?? ''))),
  };
}
