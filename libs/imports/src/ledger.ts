import type { IsoDate, RejectionData } from '@seisan/kernel';

export interface Order {
  readonly command: string;
  readonly body: object;
}

type Filters = Readonly<Record<string, string | number | undefined>>;

/** The ledger as an import sees it: over HTTP from the command line, or from within the server for an upload. */
export interface LedgerAccess {
  /** A refusal is thrown. */
  send(
    command: string,
    body: object,
    delivery?: { readonly dryRun?: boolean },
  ): Promise<{ readonly events: readonly { readonly type: string; readonly data: unknown }[] }>;
  /** Each stands or falls alone. */
  sendAll(
    orders: readonly Order[],
    delivery?: { readonly dryRun?: boolean },
  ): Promise<readonly ({ readonly ok: boolean } & Partial<Pick<RejectionData, 'detail'>>)[]>;
  /** These two show all that the import has written. */
  get<T>(list: string): Promise<T>;
  all<Item>(list: string, filters?: Filters): Promise<Item[]>;
}

export async function openBusinessDay(ledger: LedgerAccess): Promise<IsoDate> {
  return (await ledger.get<{ businessDate: IsoDate }>('ledger')).businessDate;
}
