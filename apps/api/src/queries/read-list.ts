import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { unavailable } from '@seisan/kernel';
import type { ListQuery, Page } from '@seisan/read-models';
import { Ledger } from '../ledger/ledger';
import { Settings } from '../ledger/settings';

export const MIN_POSITION_WAIT_MS = 5000;

export class ReadList extends Query<Page> {
  constructor(
    readonly query: ListQuery,
    readonly minPosition: number | undefined,
  ) {
    super();
  }
}

@QueryHandler(ReadList)
export class ReadListHandler implements IQueryHandler<ReadList> {
  constructor(
    private readonly ledger: Ledger,
    private readonly settings: Settings,
  ) {}

  async execute({ query, minPosition = 0 }: ReadList): Promise<Page> {
    const { position: written, readModels } = this.ledger;
    // A point in time is looked up in all that has been written, or a day just closed would seem not to be.
    const asOf = typeof query.asOf === 'string' ? written : Math.min(query.asOf ?? 0, written);
    const needed = Math.max(minPosition, asOf);
    if (!(await readModels.reaches(needed, MIN_POSITION_WAIT_MS))) {
      throw unavailable(
        'projection-behind',
        `The read models are at ${readModels.position}, short of ${needed}.`,
      );
    }
    if (needed === 0) await readModels.reaches(written, this.settings.freshnessWaitMs);
    return readModels.list(query);
  }
}
