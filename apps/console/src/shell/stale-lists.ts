import {
  type ItemOf,
  type ListName,
  type Page,
  type QueryOf,
  Refusal,
  type SeisanApi,
  SeisanClient,
} from '@seisan/typed-client';

type Single = keyof SeisanApi['singles'];

interface Reply {
  readonly position?: number;
  readonly rebuilding?: boolean;
}

/** A list that answers from its old rows. */
interface Stale {
  readonly position: number;
  readonly askAgain: () => Promise<Reply>;
}

/**
 * After an upgrade, a list that is being rebuilt stays at an old position, and refuses to be read at a later one. This
 * client then reads it as it stands, and keeps note of it, so that the console can show its rows under a warning.
 */
export class StaleAwareClient extends SeisanClient {
  readonly stale = new Map<string, Stale>();
  onStale?: () => void;

  override page<Name extends ListName>(list: Name, query?: QueryOf<Name>): Promise<Page<ItemOf<Name>>> {
    return this.readAsItStands(list, query, (asked) => super.page(list, asked as QueryOf<Name>));
  }

  override get<Name extends Single>(
    name: Name,
    query?: SeisanApi['singles'][Name]['input'],
  ): Promise<SeisanApi['singles'][Name]['output']> {
    return this.readAsItStands(name, query, (asked) => super.get(name, asked as typeof query));
  }

  /** Forgets the lists that have been rebuilt, and says whether there were any. */
  async forgetRebuilt(): Promise<boolean> {
    let isAnyRebuilt = false;
    for (const [name, { askAgain }] of [...this.stale]) {
      const reply = await askAgain().catch(() => undefined);
      if (reply && !reply.rebuilding) isAnyRebuilt = this.stale.delete(name);
    }
    return isAnyRebuilt;
  }

  private async readAsItStands<T extends object>(
    name: string,
    query: object = {},
    ask: (query: object) => Promise<T>,
  ): Promise<T> {
    const { asOf, minPosition, ...atAnyMoment } = query as { asOf?: string; minPosition?: number };
    const askAgain = (): Promise<T & Reply> => ask(atAnyMoment);
    const olderRows = async (): Promise<(T & Reply) | undefined> => {
      const reply = await askAgain();
      return reply.rebuilding && (reply.position ?? 0) < Number(asOf ?? minPosition) ? reply : undefined;
    };
    const orOlderRows = async (error: unknown): Promise<T & Reply> => {
      const isUnavailable = error instanceof Refusal && error.problem.code === 'read-models-unavailable';
      const older = isUnavailable && (asOf ?? minPosition) !== undefined && (await olderRows());
      if (!older) throw error;
      return older;
    };
    // A refusal is tried again for some seconds, so a list that is known to be stale is spared it.
    const reply: T & Reply =
      (this.stale.has(name) ? await olderRows() : undefined) ?? (await ask(query).catch(orOlderRows));
    if (reply.rebuilding && !this.stale.has(name)) {
      this.stale.set(name, { position: reply.position ?? 0, askAgain });
      this.onStale?.();
    }
    return reply;
  }
}
