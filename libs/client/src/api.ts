/** What a route takes and what it gives. */
export interface Exchange {
  readonly input: object;
  readonly output: object;
}

/** The API's types, by name. As it stands it allows any name; `typed-client` narrows it to the OpenAPI document. */
export interface Api {
  readonly commands: Readonly<Record<string, Exchange>>;
  /** The output is one item. */
  readonly lists: Readonly<Record<string, Exchange>>;
  /** Routes that give one object, such as `ledger`. */
  readonly singles: Readonly<Record<string, Exchange>>;
  readonly inquiries: Readonly<Record<string, Exchange>>;
  readonly calculators: Readonly<Record<string, Exchange>>;
  readonly imports: Readonly<Record<string, Exchange>>;
  readonly tokens: Exchange;
  readonly batchResult: object;
  readonly event: { readonly position: number };
}

export type NameIn<Routes> = keyof Routes & string;

/** One command of a batch. */
export type Order<A extends Api> = {
  [Name in NameIn<A['commands']>]: { readonly command: Name; readonly body: A['commands'][Name]['input'] };
}[NameIn<A['commands']>];

export interface Page<Item> {
  readonly items: Item[];
  readonly next: string | null;
  /** What is shown stood so after the event at this position. */
  readonly position: number;
  /** After an upgrade: the list stays at that position until it has been rebuilt. */
  readonly rebuilding?: true;
}

export interface Delivery {
  /** A fresh one unless given. Keep your own to be able to repeat a command after your own restart. */
  readonly key?: string;
  /** Decide, and record nothing. */
  readonly dryRun?: boolean;
  /** For a single command: the one type of event that is wanted in the reply. */
  readonly only?: string;
}
