import type { CommitHeader, Head, OpenedCommit } from '@seisan/journal';
import type { DomainEvent } from '@seisan/kernel';

const TYPE_STARTS_AT = '{"type":"'.length;

/** An event that is in the journal. Most are of interest to nobody, so its data is parsed only when it is read. */
export class DurableEvent<Data = unknown> {
  readonly type: string;

  constructor(
    readonly position: number,
    readonly header: CommitHeader,
    /** Where its commit ends, with the hash that stands for the journal up to there. */
    readonly commit: Head,
    private readonly line: string,
  ) {
    this.type = line.slice(TYPE_STARTS_AT, line.indexOf('"', TYPE_STARTS_AT));
  }

  get data(): Data {
    return (JSON.parse(this.line) as DomainEvent<Data>).data;
  }
}

/** The writer has read its state from the journal. The events that it read there are not announced. */
export class WriterLoaded {}

export type Announcement = DurableEvent | WriterLoaded;

/** Is told of each event in order, once it is durable and before its request is answered. It must not throw. */
export type Announce = (announcement: Announcement) => void;

export function announceEvents({ header, lines }: OpenedCommit, commit: Head, announce: Announce): void {
  let position = header.first;
  for (const line of lines) announce(new DurableEvent(position++, header, commit, line));
}
