import { RULEBOOK, TradesNovated } from '@seisan/clearing';
import type { RecordedEvent } from '@seisan/journal';
import { is } from '@seisan/kernel';
import { EventItem, namedSubjects, type Owns, partyIn, present } from '../../event-visibility';
import type { List } from '../../list';
import { PUBLIC_STREAM, streamOfType, Subjects } from '../../subjects';
import type { Streams } from '../../tables/streams';
import { Tables } from '../../tables/tables';
import { closedDays } from './ledger';

const JSON_STRING = /"(?:[^"\\]|\\.)*"/g;

/**
 * Which events share a stream with another's account would tell a participant whom it traded with. Any other id may
 * have a firm's name in it, so one that was taken out of the data is taken out of the subjects too.
 */
function subjectsShown(
  all: Iterable<string>,
  event: RecordedEvent,
  shown: unknown,
  owns: Owns | undefined,
): string[] {
  if (!owns) return [...all];
  const isLeft = leftIn(event, shown);
  return [...all].filter((subject) => {
    const party = partyIn(subject);
    return party === undefined ? isLeft(subject) : owns(party);
  });
}

/** Tests whether the part of an event that is shown still names a subject. */
function leftIn(event: RecordedEvent, shown: unknown): (subject: string) => boolean {
  if (event.type === TradesNovated.type) {
    // Markets number their trades, so another firm's id may well be the text of the reader's own price.
    const own = new Set<string>(namedSubjects({ ...event, data: shown }));
    return (subject) => own.has(subject);
  }
  const [whole, left] = shown === event.data ? ['', ''] : [JSON.stringify(event.data), JSON.stringify(shown)];
  const [inWhole, inLeft] = [new Set(whole.match(JSON_STRING)), new Set(left.match(JSON_STRING))];
  return (subject) => {
    const id = JSON.stringify(subject.slice(subject.indexOf(':') + 1));
    return left !== '{}' && (inLeft.has(id) || !inWhole.has(id));
  };
}

/** A bare id is looked for under every kind, which costs a read of each kind's shelf. */
function streamsMeantBy(subject: string, streams: Streams): string[] {
  const kinds = [...streams.kinds()];
  return kinds.some((kind) => subject.startsWith(`${kind}:`))
    ? [subject]
    : kinds.map((kind) => `${kind}:${subject}`);
}

/** Its position, or 0. No event of that business date or a later one comes before it. */
function lastCloseBefore(tables: Tables, date: string | number | undefined, asOf: number): number {
  if (date === undefined) return 0;
  const latestFirst = { field: 'date', isNumber: false, isDescending: true };
  const earlier = [{ field: 'date', beyond: String(date) }];
  const [last] = tables.rowsOf(closedDays).inOrder({ filters: {}, asOf, after: '' }, earlier, latestFirst);
  return last?.[1].position ?? 0;
}

export const events: List<EventItem> = {
  name: 'events',
  summary:
    'The journal, or one stream of it. A participant sees its own and public events, without its counterparties',
  item: EventItem,
  audience: 'owners',
  hasFixedOrder: true,
  filters: {
    from: is.count,
    fromDate: is.date,
    toDate: is.date,
    subject: is.matching(
      /^[!-~]{1,128}$/,
      'a subject such as account:ALPHA-H, or a bare id',
      'account:ALPHA-H',
    ),
    type: is.oneOf([...RULEBOOK.events.keys()].sort()),
  },
  *select(tables, { filters: { from = 1, fromDate, toDate, subject, type }, asOf, after, participant }) {
    const groups: string[][] = [];
    if (participant !== undefined) groups.push([PUBLIC_STREAM, `participant:${participant}`]);
    if (type !== undefined) groups.push([streamOfType(String(type))]);
    const meant = subject === undefined ? undefined : streamsMeantBy(String(subject), tables.streams);
    if (meant) groups.push(meant);

    const first = Math.max(Number(from), Number(after) + 1, lastCloseBefore(tables, fromDate, asOf) + 1);
    for (const event of tables.streams.events(groups, first, asOf)) {
      if (toDate !== undefined && event.header.businessDate > toDate) return;
      if (fromDate !== undefined && event.header.businessDate < fromDate) continue;
      // An event belongs to those who held its accounts when it happened, whoever has held them since.
      const subjects = new Subjects(tables, event.position);
      const owns = participant === undefined ? undefined : subjects.ownedBy(participant);
      const item = present(event, owns);
      if (!item) continue;
      item.subjects = subjectsShown(subjects.of(event), event, item.data, owns);
      if (owns && meant && !item.subjects.some((each) => meant.includes(each))) continue;
      yield [String(event.position), item];
    }
  },
};
