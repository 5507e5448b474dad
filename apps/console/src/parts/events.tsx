import type { ItemOf, QueryOf } from '@seisan/typed-client';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { useView } from '../shell/answers';
import { useSession } from '../shell/session';
import { grouped, tokyoTime } from '../wording/figures';
import { eventName, wordFor } from '../wording/language';
import { PAGE_ROWS, Pages, Table, usePaging } from './table';
import { Value } from './value';

type Event = ItemOf<'events'>;

function Particulars({ event }: { readonly event: Event }): JSX.Element {
  const { data, postings, command, caller, subjects, idempotencyKey } = event;
  return (
    <>
      <Value value={data} />
      {postings.length > 0 && (
        <Table
          rows={postings}
          columns={[
            { name: 'book', cell: ({ book }) => book },
            { name: 'owner', cell: ({ owner }) => owner },
            { name: 'asset', cell: ({ asset }) => asset },
            { name: 'amount', isFigure: true, cell: ({ amount }) => grouped(amount) },
          ]}
        />
      )}
      <Value value={{ command, caller, subjects, idempotencyKey }} />
    </>
  );
}

/** One line, which opens on what the event says, what it posted and who sent it. */
export function EventLine({ event, gist }: { readonly event: Event; readonly gist?: string }): JSX.Element {
  const [isOpen, setOpen] = useState(false);
  return (
    <details class="event" onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>
        <code>#{event.position}</code> <b>{eventName(event.type)}</b> <span class="gist">{gist}</span>
        <span class="note">
          {wordFor(event.caller.role)} · {tokyoTime(event.at)}
        </span>
      </summary>
      {isOpen && <Particulars event={event} />}
    </details>
  );
}

interface EventsProps {
  readonly query: QueryOf<'events'>;
  /** The end of the journal, newest first: its query moves on with every event, and is still the same question. */
  readonly isTail?: boolean;
}

export function Events({ query, isTail }: EventsProps): JSX.Element {
  const { client, asOf } = useSession();
  const paging = usePaging([query, asOf]);
  const { cursor } = paging;
  const page = useView(
    (moment) => client.page('events', { limit: PAGE_ROWS, ...query, ...moment, cursor }),
    [isTail ? 'tail' : query, cursor],
  );
  return (
    <Pages answer={page} paging={paging} empty="No events.">
      {(events) =>
        (isTail ? events.toReversed() : events).map((event) => (
          <EventLine key={event.position} event={event} gist={event.subjects?.join('  ')} />
        ))
      }
    </Pages>
  );
}
