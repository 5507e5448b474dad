import { ConfirmationsRefused, confirmSettlements, novateTrades, TradeRowsRefused } from '@seisan/clearing';
import type { Answer } from '@seisan/engine';
import type { BatchReply, BatchResult } from './contract';

/** The commands that are accepted even if rows of them are not, each with the event that lists those rows. */
const ROW_REFUSALS = [
  [novateTrades.name, TradeRowsRefused.type],
  [confirmSettlements.name, ConfirmationsRefused.type],
] as const;

/** The types of event that a batch's reply is made from. A market could not read them anywhere else. */
export function rowRefusalsOf(entries: readonly { readonly command: string }[]): string[] {
  return ROW_REFUSALS.flatMap(([name, type]) =>
    entries.some(({ command }) => command === name) ? type : [],
  );
}

export function batchReplyTo({ position, outcomes, events, truncated }: Answer): BatchReply {
  const results = outcomes.map(({ position, rejection }): BatchResult =>
    rejection ? { ok: false, position, ...rejection } : { ok: true, position },
  );
  for (const event of events) {
    const result = results.find((each) => each.position >= event.position);
    if (result) (result.rejections ??= []).push(...(event.data as { rows: unknown[] }).rows);
  }
  return { position, results, ...(truncated && { truncated }) };
}
