import type { IEvent } from '@nestjs/cqrs';
import { DurableEvent } from '@seisan/engine';
import type { EventDefinition } from '@seisan/kernel';
import { filter, type OperatorFunction } from 'rxjs';

/** Like Nest's `ofType`, for the ledger's events, which are definitions rather than classes. */
export function ofEvent<State, Data>({
  type,
}: EventDefinition<State, Data>): OperatorFunction<IEvent, DurableEvent<Data>> {
  return filter((event): event is DurableEvent<Data> => event instanceof DurableEvent && event.type === type);
}
