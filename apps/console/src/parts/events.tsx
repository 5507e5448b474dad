import type { ItemOf, QueryOf } from '@seisan/typed-client';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { useView } from '../shell/answers';
import { useSession } from '../shell/session';
import { grouped, tokyoTime } from '../wording/figures';
import { REFUSALS } from '../wording/japanese';
import { bookName, eventName, language, wordFor } from '../wording/language';
import { type Message, messageInJapanese } from '../wording/sentences';
import { PAGE_ROWS, Pages, Table, usePaging } from './table';
import { Value } from './value';

type Event = ItemOf<'events'>;

/** A notice or an alert is worded from its figures, and a refusal from its code. */
function inReadersLanguage(data: object): object {
  if (language() !== 'ja') return data;
  const { text, code = '', detail } = data as Message & { code?: string; detail?: string };
  const [notice, refusal] = [text && messageInJapanese(data), detail && REFUSALS.get(code)];
  return { ...data, ...(notice && { text: notice }), ...(refusal && { detail: refusal }) };
}

function Particulars({ event }: { readonly event: Event }): JSX.Element {
  const { data, postings, command, caller, subjects, idempotencyKey } = event;
  return (
    <>
      <Value value={inReadersLanguage(data)} />
      {postings.length > 0 && (
        <Table
          rows={postings}
          columns={[
            { name: 'book', cell: ({ book }) => bookName(book) },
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
        <code>#{event.position}</code> <b>{eventName(event.type)}</b>{' '}
        <span class="gist" translate={false}>
          {gist}
        </span>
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
