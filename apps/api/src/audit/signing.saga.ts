import { Injectable } from '@nestjs/common';
import { type ICommand, type IEvent, ofType, Saga } from '@nestjs/cqrs';
import { DayClosed } from '@seisan/clearing';
import { WriterLoaded } from '@seisan/engine';
import { map, type Observable } from 'rxjs';
import { ofEvent } from '../events/of-event';
import { SignCloses } from './sign-closes';

/** A close's hash is known only once it is durable, so its signature is a command of its own. */
@Injectable()
export class SigningSaga {
  @Saga()
  readonly dayClosed = (events: Observable<IEvent>): Observable<ICommand> =>
    events.pipe(
      ofEvent(DayClosed),
      map((closed) => new SignCloses(closed)),
    );

  /** For a close that a crash or a takeover left unsigned. */
  @Saga()
  readonly writerLoaded = (events: Observable<IEvent>): Observable<ICommand> =>
    events.pipe(
      ofType(WriterLoaded),
      map(() => new SignCloses()),
    );
}
