import { randomUUID } from 'node:crypto';
import { AccessRefused, JournalHidden } from '../journal-errors';
import type { Hazard } from '../journal-store';
import type { Connection } from './connection';
import { appendMessages, readFrom, readLast } from './messages';
import type { StreamRecord } from './records';

/** Users or groups of EventStoreDB. Its administrators may always do everything. */
export interface StreamAccess {
  readonly writers: readonly string[];
  readonly readers: readonly string[];
}

type Settings = Readonly<Record<string, unknown>>;

/** A stream's settings are the last event of a stream of their own. */
const settingsStreamOf = (stream: string): string => `$$${stream}`;

async function readSettings(
  connection: Connection,
  stream: string,
): Promise<{ settings: Settings; position: number }> {
  const [record] = await connection.read(readLast(settingsStreamOf(stream)));
  const position = record?.position ?? 0;
  try {
    return { settings: (JSON.parse(record?.data.toString() ?? '{}') as Settings | null) ?? {}, position };
  } catch {
    // The server, too, takes settings that are not JSON for none.
    return { settings: {}, position };
  }
}

/**
 * Nothing only if the stream has never been written. One whose events have all expired is found but empty, and one
 * that has been deleted is not found but has `$tb`.
 */
export async function lastRecordOf(
  connection: Connection,
  stream: string,
): Promise<StreamRecord | undefined> {
  const records = await connection.readIfFound(readLast(stream));
  if (records?.[0]) return records[0];
  const isHidden = records !== undefined || (await isTruncated(connection, stream));
  // The setting may have been lifted since the first read.
  if (!isHidden) return (await connection.read(readLast(stream)))[0];
  throw new JournalHidden(
    `The stream ${stream} shows none of its events. Remove $maxAge and $tb from its metadata before the database next scavenges.`,
  );
}

async function isTruncated(connection: Connection, stream: string): Promise<boolean> {
  try {
    return Number((await readSettings(connection, stream)).settings.$tb) > 0;
  } catch (error) {
    if (error instanceof AccessRefused) return false;
    throw error;
  }
}

export async function hazardsOf(connection: Connection, stream: string): Promise<Hazard[]> {
  try {
    return await hazardsInSettings(connection, stream);
  } catch (error) {
    if (!(error instanceof JournalHidden)) throw error;
    return [{ kind: 'truncated', detail: `The stream ${stream} has been deleted for good.` }];
  }
}

async function hazardsInSettings(connection: Connection, stream: string): Promise<Hazard[]> {
  const hazards: Hazard[] = [];
  let settings: Settings = {};
  try {
    ({ settings } = await readSettings(connection, stream));
  } catch (error) {
    if (!(error instanceof AccessRefused)) throw error;
    const detail = `This user may not read the metadata of ${stream}, so $maxAge and $maxCount cannot be checked.`;
    hazards.push({ kind: 'unreadable-settings', detail });
  }
  const { $maxAge, $maxCount, $tb } = settings;
  if (typeof $maxAge === 'number') {
    const detail = `The stream ${stream} has $maxAge ${$maxAge}, so it loses events older than that many seconds.`;
    hazards.push({ kind: 'max-age', detail });
  }
  if (typeof $maxCount === 'number') {
    const detail = `The stream ${stream} has $maxCount ${$maxCount}, so it loses all but that many events.`;
    hazards.push({ kind: 'max-count', detail });
  }
  const [first] = await connection.read(readFrom(stream, 1, 1));
  if (first && first.position > 1) {
    hazards.push({ kind: 'truncated', detail: `The stream ${stream} no longer shows its first events.` });
  } else if (typeof $tb === 'number' && $tb > 0) {
    hazards.push({
      kind: 'truncated',
      detail: `The stream ${stream} has been truncated or deleted, by $tb.`,
    });
  }
  return hazards;
}

/** Deleting the stream and changing its settings are left to the administrators. */
export async function restrict(connection: Connection, stream: string, access: StreamAccess): Promise<void> {
  const { settings, position } = await readSettings(connection, stream);
  const everyone = [...new Set([...access.writers, ...access.readers])];
  const $acl = { $r: everyone, $w: access.writers, $d: '$admins', $mr: everyone, $mw: '$admins' };
  const data = Buffer.from(JSON.stringify({ ...settings, $acl }));
  const record = { id: randomUUID(), type: '$metadata', data, metadata: Buffer.alloc(0) };
  const response = await connection.append(appendMessages(settingsStreamOf(stream), position, [record]));
  if (!response.hasSuccess()) throw new Error(`Somebody else is changing the metadata of ${stream}.`);
}
