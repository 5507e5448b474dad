import { readFileSync } from 'node:fs';
import type { ConnectionOptions } from '@eventstore/db-client/dist/Client/parseConnectionString';
import { GossipClient } from '@eventstore/db-client/generated/gossip_grpc_pb';
import type { MemberInfo } from '@eventstore/db-client/generated/gossip_pb';
import { Empty } from '@eventstore/db-client/generated/shared_pb';
import { StreamsClient } from '@eventstore/db-client/generated/streams_grpc_pb';
import { Channel, type ChannelCredentials, credentials, Metadata } from '@grpc/grpc-js';

/** A call that has had no answer for this long makes the node be asked whether it is still there. */
const SUSPECT_AFTER_MS = 500;

/** The wait for that answer is counted in ticks, so that a pause of our own is not held against the node. */
const TICK_MS = 250;
const SILENT_AFTER_TICKS = 6;

const KEEP_ALIVE_MS = 10_000;
const MAX_MESSAGE_BYTES = 17 * 1024 * 1024;

export interface Cancellable {
  cancel(): void;
}

export function channelCredentialsOf(settings: ConnectionOptions): ChannelCredentials {
  const { tls, tlsCAFile, userKeyFile, userCertFile } = settings;
  if (tls === false) return credentials.createInsecure();
  if (!userKeyFile !== !userCertFile) throw new Error('userCertFile and userKeyFile go together.');
  const [authority, key, certificate] = [tlsCAFile, userKeyFile, userCertFile].map((file) =>
    file ? readFileSync(file) : null,
  );
  return credentials.createSsl(authority, key, certificate);
}

/** The connection to one node of the database, and the calls that are open on it. */
export class DatabaseNode {
  readonly streams: StreamsClient;
  /** Set once it has been left, which cancels its calls. */
  isClosed = false;
  /** It was left because it keeps its connection open and answers nothing, as a frozen process does. */
  isSilent = false;
  private readonly channel: Channel;
  private readonly gossipClient: GossipClient;
  private readonly calls = new Set<Cancellable>();
  private isBeingAsked = false;

  constructor(
    /** `host:port` */
    readonly endpoint: string,
    security: ChannelCredentials,
    { keepAliveInterval = KEEP_ALIVE_MS, keepAliveTimeout = KEEP_ALIVE_MS }: ConnectionOptions,
  ) {
    this.channel = new Channel(endpoint, security, {
      ...(keepAliveInterval >= 0 && { 'grpc.keepalive_time_ms': keepAliveInterval }),
      ...(keepAliveTimeout >= 0 && { 'grpc.keepalive_timeout_ms': keepAliveTimeout }),
      'grpc.max_receive_message_length': MAX_MESSAGE_BYTES,
      // A shared connection remembers its failures, and after a long outage would wait minutes to try again.
      'grpc.use_local_subchannel_pool': 1,
    });
    this.streams = new StreamsClient(endpoint, security, { channelOverride: this.channel });
    this.gossipClient = new GossipClient(endpoint, security, { channelOverride: this.channel });
  }

  /** The cluster's members, as this node sees them. */
  gossip(timeoutMs: number): Promise<MemberInfo[]> {
    return new Promise((resolve, reject) => {
      const options = { deadline: Date.now() + timeoutMs };
      const release = this.hold(
        this.gossipClient.read(new Empty(), new Metadata(), options, (error, info) => {
          release();
          if (error) reject(error);
          else resolve(info.getMembersList());
        }),
      );
    });
  }

  /** The call is cancelled if the node is left before the returned function is called. */
  hold(call: Cancellable): () => void {
    this.calls.add(call);
    return () => void this.calls.delete(call);
  }

  /** Tells a slow call from a frozen node, which it leaves, long before the call's own deadline would. */
  async watching<T>(answer: Promise<T>): Promise<T> {
    const timer = setInterval(() => this.leaveIfSilent(), SUSPECT_AFTER_MS);
    return answer.finally(() => clearInterval(timer));
  }

  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    for (const call of this.calls) call.cancel();
    this.channel.close();
  }

  private leaveIfSilent(): void {
    if (this.isBeingAsked || this.isClosed) return;
    this.isBeingAsked = true;
    let ticks = 0;
    const timer = setInterval(() => {
      if (++ticks < SILENT_AFTER_TICKS) return;
      this.isSilent = true;
      this.close();
    }, TICK_MS);
    // Even a refusal shows that it is running.
    void this.gossip(KEEP_ALIVE_MS)
      .catch(() => undefined)
      .finally(() => {
        clearInterval(timer);
        this.isBeingAsked = false;
      });
  }
}
