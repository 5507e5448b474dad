import {
  type ConnectionOptions,
  parseConnectionString,
} from '@eventstore/db-client/dist/Client/parseConnectionString';
import type { AppendReq, AppendResp, ReadReq, ReadResp } from '@eventstore/db-client/generated/streams_pb';
import { type ChannelCredentials, type ClientReadableStream, Metadata } from '@grpc/grpc-js';
import { type Address, parseAddress } from './address';
import { discover, isCutOff } from './discovery';
import { explained, isAnswer, isMisdirected, leaderNamedIn } from './failures';
import { recordIn } from './messages';
import { channelCredentialsOf, DatabaseNode } from './node';
import type { StreamRecord } from './records';

export const PAGE_BYTES = 4 * 1024 * 1024;

/** A follower names a leader that has died, that one does not answer, and gossip then finds the new one. */
const TRIES = 3;

const DEADLINE_MS = 10_000;
const GOSSIP_TIMEOUT_SECONDS = 5;
const DISCOVERY_INTERVAL_MS = 100;

/** How long a node that fell silent or was cut off is passed over, which is about what the cluster takes to notice. */
const SHUN_MS = 3000;

/** How often a reader asks whether its node is still part of the cluster. */
const DOUBT_EVERY_MS = 2000;

/**
 * Finds a node, and finds another when it fails. The calls go through the official client's generated stubs,
 * because its own `appendToStream` and `readStream` re-serialise JSON, which would break the hash chain, and can
 * wait for ever: BatchAppend, ServerFeatures and reads all ignore the deadline.
 */
export class Connection {
  private readonly address: Address;
  private readonly settings: ConnectionOptions;
  private readonly security: ChannelCredentials;
  private node: DatabaseNode | undefined;
  private search: Promise<DatabaseNode> | undefined;
  private seeds: DatabaseNode[] = [];
  private namedLeader: string | undefined;
  private readonly shunnedAtMs = new Map<string, number>();
  private doubtedAtMs = -Infinity;
  private isClosed = false;

  constructor(
    url: string,
    private readonly requiresLeader: boolean,
  ) {
    this.address = parseAddress(url);
    this.settings = parseConnectionString(this.address.url);
    this.security = channelCredentialsOf(this.settings);
  }

  append(messages: readonly AppendReq[]): Promise<AppendResp> {
    return this.call(
      (node) =>
        new Promise((resolve, reject) => {
          const sink = node.streams.append(this.metadata(), this.deadline(), (error, response) => {
            release();
            if (error) reject(error);
            else resolve(response);
          });
          const release = node.hold(sink);
          for (const message of messages) sink.write(message);
          sink.end();
        }),
    );
  }

  async read(request: ReadReq): Promise<StreamRecord[]> {
    return (await this.readIfFound(request)) ?? [];
  }

  /** Nothing if there is no such stream. Stops early at about `PAGE_BYTES`, and leaves no call open. */
  readIfFound(request: ReadReq): Promise<StreamRecord[] | undefined> {
    return this.call(
      (node) =>
        new Promise((resolve, reject) => {
          const records: StreamRecord[] = [];
          let bytes = 0;
          const source = node.streams.read(request, this.metadata(), this.deadline());
          source.on('status', node.hold(source));
          source.on('error', reject).on('end', () => resolve(records));
          source.on('data', (response: ReadResp) => {
            if (response.hasStreamNotFound()) resolve(undefined);
            const record = bytes < PAGE_BYTES && recordIn(response);
            if (!record) return;
            records.push(record);
            bytes += record.data.length + record.metadata.length;
            if (bytes < PAGE_BYTES) return;
            resolve(records);
            source.cancel();
          });
        }),
    );
  }

  /** The caller listens for errors, and cancels it. */
  async subscribe(request: ReadReq): Promise<ClientReadableStream<ReadResp>> {
    const node = await this.connect();
    const source = node.streams.read(request, this.metadata());
    return source.on('status', node.hold(source)).on('error', (error) => {
      if (isMisdirected(error)) this.leave(node, error);
    });
  }

  /**
   * A node that has lost its leader goes on answering reads, from a journal that has stopped growing, and a reader
   * would take itself for current. A writer's calls require the leader, so the node refuses those by itself.
   */
  async leaveIfCutOff(): Promise<void> {
    const { node } = this;
    const isDue = performance.now() - this.doubtedAtMs >= DOUBT_EVERY_MS;
    if (!node || node.isClosed || !isDue || !this.isCluster || this.requiresLeader) return;
    this.doubtedAtMs = performance.now();
    if (!(await isCutOff(node, DOUBT_EVERY_MS))) return;
    this.shunnedAtMs.set(node.endpoint, performance.now());
    node.close();
  }

  close(): void {
    this.isClosed = true;
    for (const node of [this.node, ...this.seeds]) node?.close();
  }

  private get isCluster(): boolean {
    return this.settings.dnsDiscover || this.settings.hosts.length > 1;
  }

  private metadata(): Metadata {
    const metadata = new Metadata();
    metadata.set('connection-name', this.settings.connectionName ?? 'seisan');
    if (this.requiresLeader) metadata.set('requires-leader', 'true');
    const { credentials } = this.address;
    // A password is never sent in the clear.
    if (credentials && this.settings.tls !== false) {
      const login = Buffer.from(`${credentials.username}:${credentials.password}`);
      metadata.set('authorization', `Basic ${login.toString('base64')}`);
    }
    return metadata;
  }

  private deadline(): { deadline: number } {
    return { deadline: Date.now() + (this.settings.defaultDeadline ?? DEADLINE_MS) };
  }

  private async call<T>(action: (node: DatabaseNode) => Promise<T>): Promise<T> {
    for (let tries = 1; ; tries++) {
      let node: DatabaseNode | undefined;
      try {
        node = await this.connect();
        // A node on its own is waited for, since there is no other to go to.
        return await (this.isCluster ? node.watching(action(node)) : action(node));
      } catch (error) {
        const wasLeft = node?.isClosed;
        if (node && !isAnswer(error)) this.leave(node, error);
        if (node && tries < TRIES && (wasLeft || isMisdirected(error))) continue;
        const cause = node?.isSilent ? new Error(`${node.endpoint} has stopped answering.`) : error;
        throw explained(cause, this.address.url, this.address.credentials?.username);
      }
    }
  }

  private leave(node: DatabaseNode, error: unknown): void {
    node.close();
    this.namedLeader ??= leaderNamedIn(error);
  }

  private async connect(): Promise<DatabaseNode> {
    if (this.isClosed) throw new Error('The connection is closed.');
    if (this.node && !this.node.isClosed) return this.node;
    if (this.node?.isSilent) this.shunnedAtMs.set(this.node.endpoint, performance.now());
    this.node = undefined;
    return (this.search ??= this.findEndpoint()
      .then((endpoint) => {
        if (this.isClosed) throw new Error('The connection is closed.');
        return (this.node = this.nodeAt(endpoint));
      })
      .finally(() => (this.search = undefined)));
  }

  private async findEndpoint(): Promise<string> {
    const isShunned = (endpoint: string): boolean =>
      performance.now() - (this.shunnedAtMs.get(endpoint) ?? -Infinity) < SHUN_MS;
    const named = this.namedLeader;
    this.namedLeader = undefined;
    if (named !== undefined && !isShunned(named)) return named;

    const { hosts, nodePreference = 'leader', gossipTimeout, discoveryInterval } = this.settings;
    const endpoints = hosts.map(({ address, port }) => `${address}:${port}`);
    if (!this.isCluster) return endpoints.join();
    this.seeds = endpoints.map((endpoint) => this.nodeAt(endpoint));
    return discover(this.seeds, {
      wanted: this.requiresLeader ? 'writer' : nodePreference,
      timeoutMs: 1000 * (gossipTimeout ?? GOSSIP_TIMEOUT_SECONDS),
      intervalMs: discoveryInterval ?? DISCOVERY_INTERVAL_MS,
      isShunned,
    });
  }

  private nodeAt(endpoint: string): DatabaseNode {
    return new DatabaseNode(endpoint, this.security, this.settings);
  }
}
