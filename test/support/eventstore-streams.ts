import { randomUUID } from 'node:crypto';

export interface StoredEvent {
  id: string;
  type: string;
  contentType: string;
  data: Buffer;
  metadata: Buffer;
}

/** The `$tb` with which the server marks a stream as deleted. */
export const DELETED = 2 ** 63;

/** An event that some other program wrote. */
export const foreignEvent = (type = 'Foreign'): StoredEvent => ({
  id: randomUUID(),
  type,
  contentType: 'application/json',
  data: Buffer.from('{}'),
  metadata: Buffer.alloc(0),
});

/** What the nodes of a stand-in cluster share: streams, under EventStoreDB's rules for an append. */
export class EventStreams {
  private readonly streams = new Map<string, StoredEvent[]>();
  /** While false, the leader takes appends into its log and cannot commit them. */
  private hasQuorum = true;
  private readonly uncommitted: (() => unknown)[] = [];
  readonly listeners = new Set<() => void>();
  /** The streams that have been deleted for good. */
  readonly tombstones = new Set<string>();
  /** The clock by which events expire. Only a test moves it. */
  second = 0;
  private readonly writtenAt = new WeakMap<StoredEvent, number>();

  events(stream: string) {
    if (!this.streams.has(stream)) this.streams.set(stream, []);
    return this.streams.get(stream)!;
  }

  /** A stream's metadata, which is the last event of `$$stream`. */
  settings(stream: string) {
    return JSON.parse(this.events(`$$${stream}`).at(-1)?.data.toString() ?? '{}');
  }

  /** As an administrator would set it. */
  configure(stream: string, settings: object) {
    const data = Buffer.from(JSON.stringify(settings));
    this.events(`$$${stream}`).push({ ...foreignEvent('$metadata'), data });
  }

  /** `$maxAge`, `$maxCount` and `$tb` hide early events at once, while appends go on as usual. */
  firstVisible(stream: string): number {
    const { $maxAge = Infinity, $maxCount = Infinity, $tb = 0 } = this.settings(stream);
    const events = this.events(stream);
    const expired = events.findLastIndex((event) => this.second - this.writtenAt.get(event)! > $maxAge) + 1;
    return Math.max($tb, expired, events.length - $maxCount);
  }

  /** A stream whose events are all hidden is found, and empty. One that has been deleted is not found. */
  isFound(stream: string) {
    return this.events(stream).length > 0 && !(this.settings(stream).$tb >= DELETED);
  }

  /** Unless the stream's ACL says otherwise, any user may. The user `admin` always may. */
  allows(user: string | undefined, access: 'r' | 'w', stream: string) {
    const isMetadata = stream.startsWith('$$');
    const { $acl = {} } = this.settings(isMetadata ? stream.slice(2) : stream);
    const allowed = $acl[`$${isMetadata ? 'm' : ''}${access}`];
    return user === 'admin' || allowed === undefined || [allowed].flat().includes(user);
  }

  loseQuorum() {
    this.hasQuorum = false;
  }

  /** The appends that timed out meanwhile commit now, in the order in which they came. */
  regainQuorum() {
    this.hasQuorum = true;
    for (const commit of this.uncommitted.splice(0)) commit();
  }

  /** Whether the commit has to wait for the quorum. */
  defers(commit: () => unknown) {
    if (!this.hasQuorum) this.uncommitted.push(commit);
    return !this.hasQuorum;
  }

  /**
   * Gives the last event's revision, or nothing for a conflict. `expected` is -1 for no stream. Ids are looked at
   * only when the stream has gone past the expected revision, and payloads never.
   */
  append(stream: string, expected: number, proposed: StoredEvent[]) {
    const events = this.events(stream);
    if (expected === events.length - 1) {
      for (const event of proposed) {
        events.push(event);
        this.writtenAt.set(event, this.second);
      }
      for (const listener of this.listeners) listener();
    } else if (
      expected >= events.length ||
      !proposed.every(({ id }, index) => events[expected + 1 + index]?.id === id)
    ) {
      return undefined;
    }
    return expected + proposed.length;
  }
}
