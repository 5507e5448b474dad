import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { GossipService } from '@eventstore/db-client/generated/gossip_grpc_pb';
import { ClusterInfo, EndPoint, MemberInfo } from '@eventstore/db-client/generated/gossip_pb';
import { ServerFeaturesService } from '@eventstore/db-client/generated/serverfeatures_grpc_pb';
import { Empty, UUID } from '@eventstore/db-client/generated/shared_pb';
import { StreamsService } from '@eventstore/db-client/generated/streams_grpc_pb';
import {
  type AppendReq,
  AppendResp,
  type ReadReq,
  ReadResp,
} from '@eventstore/db-client/generated/streams_pb';
import * as grpc from '@grpc/grpc-js';
import { EventStreams, type StoredEvent } from './eventstore-streams';
import { eventIn, loginOf, refusal, responseFor, streamIn } from './eventstore-wire';
import { reservePort } from './ports';
import { atEnd } from './scratch';

type ReadCall = grpc.ServerWritableStream<ReadReq, ReadResp>;

/** `late` never answers, and leaves the append in `late` for the test to commit. */
type AppendFault = 'fail-before' | 'fail-after' | 'hang-before' | 'hang-after' | 'late';
type ReadFault = 'hang' | 'end-early';

const MAX_APPEND_BYTES = 1024 * 1024;
const { LEADER, FOLLOWER, UNKNOWN } = MemberInfo.VNodeState;

/** One node of a stand-in for EventStoreDB: its gRPC calls as documented, on loopback, with faults to order. */
export class TestEventStore {
  /** Each is used up by one call. */
  readonly appendFaults: AppendFault[] = [];
  readonly readFaults: ReadFault[] = [];
  readonly late: (() => unknown)[] = [];
  /** The leader first. Empty for a node on its own. */
  cluster: TestEventStore[] = [];
  /** What has been asked of it. */
  readonly appends: { expected: number; ids: string[]; bytes: number }[] = [];
  readonly avoidableCalls: string[] = [];
  readonly openReads = new Set<ReadCall>();
  /** Each with a way to make it fall silent. */
  readonly subscriptions = new Map<ReadCall, () => void>();
  /** While set, it answers gossip and refuses everything else. */
  isElecting = false;
  /** A leader that has lacked its quorum for some seconds resigns, and then gossip names none. */
  hasResigned = false;
  /** See `cutOff`. */
  private endWhenCutOff?: number;
  private server?: grpc.Server;
  private heldCalls?: (() => void)[];

  private constructor(
    readonly port: number,
    readonly streams: EventStreams,
    private readonly security?: { certFile: string; keyFile: string; login: string | string[] },
  ) {}

  static async start(security?: TestEventStore['security'], streams = new EventStreams()) {
    const node = new TestEventStore(await reservePort(), streams, security);
    await node.resume();
    atEnd(() => node.stop());
    return node;
  }

  static async startCluster(security?: TestEventStore['security']) {
    const streams = new EventStreams();
    const nodes = await Promise.all([1, 2, 3].map(() => TestEventStore.start(security, streams)));
    for (const node of nodes) node.cluster = nodes;
    return nodes;
  }

  get url() {
    return `esdb://127.0.0.1:${this.port}?tls=false`;
  }

  /** Of its whole cluster, which is found by gossip. */
  get clusterUrl() {
    return `esdb://${this.cluster.map(({ port }) => `127.0.0.1:${port}`).join()}?tls=false`;
  }

  /** Listens again, on the same port and with the same events. */
  async resume() {
    const server = (this.server = new grpc.Server());
    const hang = (name: string) => () => void this.avoidableCalls.push(name);
    server.addService(StreamsService as any, {
      append: this.unlessFrozen(this.append),
      read: this.unlessFrozen(this.read),
      batchAppend: hang('BatchAppend'),
    });
    server.addService(ServerFeaturesService as any, { getSupportedMethods: hang('ServerFeatures') });
    server.addService(GossipService as any, { read: this.unlessFrozen(this.gossip) });
    const { security } = this;
    const credentials = security
      ? grpc.ServerCredentials.createSsl(null, [
          { cert_chain: readFileSync(security.certFile), private_key: readFileSync(security.keyFile) },
        ])
      : grpc.ServerCredentials.createInsecure();
    await new Promise((resolve, reject) =>
      server.bindAsync(`127.0.0.1:${this.port}`, credentials, (error, port) =>
        error ? reject(error) : resolve(port),
      ),
    );
  }

  stop() {
    this.server?.forceShutdown();
    this.server = undefined;
  }

  breakSubscriptions(how: 'error' | 'silent end' | 'stall') {
    for (const [call, silence] of this.subscriptions) {
      silence();
      if (how === 'error') call.emit('error', refusal(grpc.status.ABORTED));
      if (how === 'silent end') call.end();
    }
  }

  /** It keeps its connections open and answers nothing, until the returned function is called. */
  freeze() {
    const held: (() => void)[] = (this.heldCalls = []);
    this.breakSubscriptions('stall');
    return () => {
      this.heldCalls = undefined;
      for (const answer of held) answer();
    };
  }

  /** It loses touch with the other nodes, and goes on answering reads from what it has, until the returned function is called. */
  cutOff(stream: string) {
    this.endWhenCutOff = this.streams.events(stream).length;
    this.breakSubscriptions('stall');
    return () => void (this.endWhenCutOff = undefined);
  }

  private unlessFrozen<Args extends unknown[]>(handle: (...args: Args) => unknown) {
    return (...args: Args) => void (this.heldCalls?.push(() => handle(...args)) ?? handle(...args));
  }

  private refusalOf(call: { metadata: grpc.Metadata }, access: 'r' | 'w', stream: string) {
    if (this.isElecting || this.hasResigned)
      return { ...refusal(grpc.status.UNAVAILABLE), details: 'Server Is Not Ready' };
    const login = loginOf(call);
    if (this.security) {
      if (login && ![this.security.login].flat().includes(login)) return refusal(grpc.status.UNAUTHENTICATED);
      if (!login || !this.streams.allows(login.split(':')[0], access, stream))
        return refusal(grpc.status.PERMISSION_DENIED, { exception: 'access-denied' });
    }
    if (this.streams.tombstones.has(stream.replace('$$', '')))
      return refusal(grpc.status.FAILED_PRECONDITION, { exception: 'stream-deleted' });
    const [leader = this] = this.cluster;
    if (leader === this || call.metadata.get('requires-leader')[0] !== 'true') return undefined;
    const named = { 'leader-endpoint-host': '127.0.0.1', 'leader-endpoint-port': String(leader.port) };
    return {
      ...refusal(grpc.status.NOT_FOUND, { exception: 'not-leader', ...named }),
      details: 'Leader info available',
    };
  }

  private readonly gossip = (_call: unknown, reply: grpc.sendUnaryData<ClusterInfo>) => {
    const isAlone = this.endWhenCutOff !== undefined;
    const members = this.cluster.map((node, index) =>
      new MemberInfo()
        .setInstanceId(new UUID().setString(randomUUID()))
        .setIsAlive(node.server !== undefined && (node === this || !isAlone))
        .setState(
          isAlone && node === this ? UNKNOWN : index > 0 ? FOLLOWER : node.hasResigned ? UNKNOWN : LEADER,
        )
        .setHttpEndPoint(new EndPoint().setAddress('127.0.0.1').setPort(node.port)),
    );
    reply(null, new ClusterInfo().setMembersList(members));
  };

  private readonly append = (
    call: grpc.ServerReadableStream<AppendReq, AppendResp>,
    reply: grpc.sendUnaryData<AppendResp>,
  ) => {
    const requests: AppendReq[] = [];
    call.on('data', (request) => requests.push(request));
    call.on('end', () => {
      if (call.cancelled || requests.length === 0) return;
      const options = requests[0].getOptions()!;
      const stream = streamIn(options);
      const refused = this.refusalOf(call, 'w', stream);
      if (refused) return reply(refused);
      if (!options.hasRevision() && !options.hasNoStream()) return reply(refusal(grpc.status.UNIMPLEMENTED));
      const expected = options.hasNoStream() ? -1 : Number(options.getRevision());
      const events = requests.slice(1).map(eventIn);
      const bytes = events.reduce(
        (sum, each) => sum + each.data.length + each.metadata.length + 2 * each.type.length,
        0,
      );
      if (events.length > 0) this.appends.push({ expected, ids: events.map(({ id }) => id), bytes });
      if (bytes > MAX_APPEND_BYTES)
        return reply(refusal(grpc.status.INVALID_ARGUMENT, { exception: 'maximum-append-size-exceeded' }));

      const commit = () => this.streams.append(stream, expected, events);
      // A conflict with what has been committed needs no quorum to be seen.
      if (expected === this.streams.events(stream).length - 1 && this.streams.defers(commit))
        return reply({ ...refusal(grpc.status.ABORTED), details: 'Commit phase timeout' });
      const fault = events.length > 0 ? this.appendFaults.shift() : undefined;
      if (fault === 'late') return void this.late.push(commit);
      const revision = fault?.endsWith('before') ? undefined : commit();
      if (fault?.startsWith('hang')) return;
      if (fault) return reply(refusal(grpc.status.ABORTED));
      // A conflict comes in the body of a call that succeeded.
      reply(
        null,
        revision === undefined
          ? new AppendResp().setWrongExpectedVersion(new AppendResp.WrongExpectedVersion())
          : new AppendResp().setSuccess(
              new AppendResp.Success().setCurrentRevision(String(revision)).setNoPosition(new Empty()),
            ),
      );
    });
  };

  private readonly read = (call: ReadCall) => {
    const options = call.request.getOptions()!;
    const place = options.getStream()!;
    const stream = streamIn(place);
    const refused = this.refusalOf(call, 'r', stream);
    if (refused) return void call.emit('error', refused);
    const all = this.streams.events(stream);
    const events = this.endWhenCutOff === undefined ? all : all.slice(0, this.endWhenCutOff);
    if (options.hasSubscription()) return this.subscribe(call, events, place);

    if (call.cancelled) return;
    this.openReads.add(call);
    for (const end of ['cancelled', 'finish']) call.on(end, () => this.openReads.delete(call));
    const fault =
      this.readFaults[0] === 'end-early' && options.getCount() === '1' ? undefined : this.readFaults.shift();
    if (fault === 'hang') return;
    if (!this.streams.isFound(stream))
      call.write(new ReadResp().setStreamNotFound(new ReadResp.StreamNotFound()));
    const step = options.getReadDirection() === 0 ? 1 : -1;
    let revision = place.hasEnd() ? events.length - 1 : place.hasStart() ? 0 : Number(place.getRevision());
    const firstVisible = this.streams.firstVisible(stream);
    if (step > 0) revision = Math.max(revision, firstVisible);
    for (
      let left = fault ? 1 : Number(options.getCount());
      left > 0 && revision >= firstVisible && events[revision];
      left--, revision += step
    ) {
      call.write(responseFor(events[revision], revision, place));
    }
    call.end();
  };

  private subscribe(call: ReadCall, events: StoredEvent[], place: ReadReq.Options.StreamOptions) {
    let next = place.hasStart() ? 0 : Number(place.getRevision()) + 1;
    const deliver = () => {
      for (; next < events.length; next++) call.write(responseFor(events[next], next, place));
    };
    const silence = () => void this.streams.listeners.delete(deliver);
    this.subscriptions.set(call, silence);
    for (const end of ['cancelled', 'finish']) {
      call.on(end, () => {
        silence();
        this.subscriptions.delete(call);
      });
    }
    call.write(new ReadResp().setConfirmation(new ReadResp.SubscriptionConfirmation()));
    // Ahead of the events, as the client's own stream shows it.
    call.write(new ReadResp().setCaughtUp(new ReadResp.CaughtUp()));
    this.streams.listeners.add(deliver);
    deliver();
  }
}
