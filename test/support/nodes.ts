import type { ServerOptions } from '@seisan/api';
import { eventually } from './eventually';
import { Http, serveInTest } from './http';
import { atEnd, recordingLog } from './scratch';

/** A further node of a ledger that exists, in this process, seen with one of its tokens. */
export async function startNode(
  token: string | undefined,
  options: Omit<ServerOptions, 'port' | 'log'> & { port?: number },
) {
  const log = recordingLog();
  const server = await serveInTest({ log, ...options });
  let stopped: Promise<void> | undefined;
  const stop = () => (stopped ??= server.close());
  atEnd(stop);
  await server.ledger.watch.catchUp(50_000);
  return { url: server.url, ledger: server.ledger, http: new Http(server, token), log, stop };
}

export function untilReadiness(http: Http, status: 200 | 503) {
  return eventually(async () => {
    const reply = await http.get('/health/ready');
    // Compared whole, so that a failure shows the reason that the node gave.
    expect({ status: reply.status, body: reply.body }).toEqual({ status, body: reply.body });
    return reply.body;
  });
}

export const collateralOf = async (http: Http, account: string, minPosition = 0) =>
  (await http.items('margin-balances', { account, minPosition }))[0]?.collateral;
