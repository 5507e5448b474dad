import { UUID } from '@eventstore/db-client/generated/shared_pb';
import { type AppendReq, type ReadReq, ReadResp } from '@eventstore/db-client/generated/streams_pb';
import * as grpc from '@grpc/grpc-js';
import type { StoredEvent } from './eventstore-streams';

export function refusal(code: grpc.status, entries: Record<string, string> = {}) {
  const metadata = new grpc.Metadata();
  for (const [key, value] of Object.entries(entries)) metadata.set(key, value);
  return { code, details: entries.exception ?? grpc.status[code], metadata };
}

export function responseFor(event: StoredEvent, revision: number, request: ReadReq.Options.StreamOptions) {
  const recorded = new ReadResp.ReadEvent.RecordedEvent()
    .setId(new UUID().setString(event.id))
    .setStreamIdentifier(request.getStreamIdentifier())
    .setStreamRevision(String(revision))
    .setData(event.data)
    .setCustomMetadata(event.metadata);
  recorded
    .getMetadataMap()
    .set('type', event.type)
    .set('content-type', event.contentType)
    .set('created', '0');
  return new ReadResp().setEvent(new ReadResp.ReadEvent().setEvent(recorded));
}

export const streamIn = (options: AppendReq.Options | ReadReq.Options.StreamOptions) =>
  Buffer.from(options.getStreamIdentifier()!.getStreamName_asU8()).toString();

export function eventIn(request: AppendReq): StoredEvent {
  const message = request.getProposedMessage()!;
  return {
    id: message.getId()!.getString(),
    type: message.getMetadataMap().get('type')!,
    contentType: message.getMetadataMap().get('content-type')!,
    data: Buffer.from(message.getData_asU8()),
    metadata: Buffer.from(message.getCustomMetadata_asU8()),
  };
}

/** `user:password`, if the call has one. */
export function loginOf({ metadata }: { metadata: grpc.Metadata }) {
  const [header] = metadata.get('authorization');
  return header && Buffer.from(String(header).replace('Basic ', ''), 'base64').toString();
}
