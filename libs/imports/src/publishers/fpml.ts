import { fields } from '@seisan/clearing';
import { decodeText } from '@seisan/formats';
import { is, Optional, OWN_RULE, reject } from '@seisan/kernel';
import type { LedgerAccess } from '../ledger';
import { FileOptions } from '../options';

export class FpmlOptions extends FileOptions {
  @Optional(fields.accountId, 'The side that applies. Both, unless given.')
  account?: string;

  @Optional(is.dictionaryOf(is.text(255), fields.accountId, 100), 'Accounts by party id: {"LEI": "ALPHA-H"}.')
  accounts?: Record<string, string>;
}

/** Returns its report, a line at a time. */
export async function importFpml(
  ledger: LedgerAccess,
  bytes: Buffer,
  { account, accounts, dryRun }: FpmlOptions,
): Promise<string[]> {
  const command = account === undefined ? 'novate-swaps-in-fpml' : 'apply-for-swaps-in-fpml';
  const { events } = await ledger.send(
    command,
    { document: decodeText(bytes), account, accounts },
    { dryRun },
  );
  const last = events.find(({ type }) => type === 'SwapApplicationEnded') ?? events[0];
  const { applicationId, outcome } = last?.data as { applicationId: string; outcome?: string };
  if (outcome === 'refused') {
    const detail = `${applicationId} was refused: the other side cannot clear it.`;
    throw reject('import-stopped', OWN_RULE, detail, { applicationId });
  }
  return [
    outcome === 'cleared' ? `Cleared ${applicationId}.` : `${applicationId} is waiting for the other side.`,
  ];
}
