import { setTimeout as sleep } from 'node:timers/promises';
import { MemberInfo } from '@eventstore/db-client/generated/gossip_pb';
import { causeOf } from './failures';
import type { DatabaseNode } from './node';

const { LEADER, FOLLOWER, READONLYREPLICA } = MemberInfo.VNodeState;

/** In any other state a node is not following a leader, though it may still answer reads. */
const IN_CLUSTER = [LEADER, FOLLOWER, READONLYREPLICA];

/** For each `nodePreference`, the states that will do, in ranks of equal merit. A writer takes only the leader. */
const RANKS = {
  writer: [[LEADER]],
  leader: [[LEADER], [FOLLOWER, READONLYREPLICA]],
  follower: [[FOLLOWER], [LEADER, READONLYREPLICA]],
  read_only_replica: [[READONLYREPLICA], [LEADER, FOLLOWER]],
  random: [IN_CLUSTER],
};

export interface Search {
  readonly wanted: keyof typeof RANKS;
  readonly timeoutMs: number;
  readonly intervalMs: number;
  /** Gossip goes on calling a frozen node alive for a while. */
  isShunned(endpoint: string): boolean;
}

function endpointOf(member: MemberInfo): string | undefined {
  const endpoint = member.getHttpEndPoint();
  return endpoint && `${endpoint.getAddress()}:${endpoint.getPort()}`;
}

/** Whether a node says of itself that it neither leads nor follows a leader. */
export async function isCutOff(node: DatabaseNode, timeoutMs: number): Promise<boolean> {
  const members = await node.gossip(timeoutMs).catch(() => []);
  return members.some(
    (member) =>
      member.getIsAlive() && endpointOf(member) === node.endpoint && !IN_CLUSTER.includes(member.getState()),
  );
}

function choose(members: readonly MemberInfo[], search: Search): string | undefined {
  for (const states of RANKS[search.wanted]) {
    const endpoints = members
      .filter((member) => member.getIsAlive() && states.includes(member.getState()))
      .flatMap((member) => endpointOf(member) ?? [])
      .filter((endpoint) => !search.isShunned(endpoint));
    if (endpoints.length > 0) return endpoints[Math.floor(Math.random() * endpoints.length)];
  }
  return undefined;
}

/** Asks again through an election. A seed that fails is not asked again. */
async function askUntilChosen(seed: DatabaseNode, search: Search): Promise<string> {
  const deadline = performance.now() + search.timeoutMs;
  do {
    const chosen = choose(await seed.gossip(search.timeoutMs), search);
    if (chosen !== undefined) return chosen;
    await sleep(search.intervalMs);
  } while (performance.now() < deadline && !seed.isClosed);
  throw new Error(`It knows of no ${search.wanted === 'writer' ? 'leader' : 'node that can be read'}.`);
}

/**
 * Finds the node to talk to, and closes the seeds. The official client asks them in turn, so one that is frozen
 * costs its whole timeout, and it drops their errors. This asks all at once, and says why each failed.
 */
export async function discover(seeds: readonly DatabaseNode[], search: Search): Promise<string> {
  try {
    return await Promise.any(seeds.map((seed) => askUntilChosen(seed, search)));
  } catch (error) {
    const causes = (error as AggregateError).errors.map(
      (cause, index) => `${seeds[index]?.endpoint ?? ''}: ${causeOf(cause)}.`,
    );
    throw new Error(`no node could be used. ${causes.join(' ')}`);
  } finally {
    for (const seed of seeds) seed.close();
  }
}
