import type { Server, Socket } from 'node:net';
import { unavailable } from '@seisan/kernel';
import type { FastifyInstance } from 'fastify';

/** How long the requests under way get to finish. Work that outlasts it is still finished, unanswered. */
const GRACE_MS = 25_000;
const SWEEP_MS = 50;

/**
 * Browsers and connection pools open connections that they may never use. Node counts one as idle only after its
 * first reply, so it would hold a server up for the whole grace. Gives a way to close them.
 */
function watchUnused(server: Server): () => void {
  const open = new Set<Socket>();
  // Under TLS a connection is two sockets: one may wait for a handshake, and the other for a request.
  for (const event of ['connection', 'secureConnection']) {
    server.on(event, (socket: Socket) => open.add(socket.once('close', () => open.delete(socket))));
  }
  return () => {
    for (const socket of open) if (socket.bytesRead === 0) socket.destroy();
  };
}

/** Gives a way to close the server that turns new requests away and answers those under way. */
export function drainOnClose(fastify: FastifyInstance): (close: () => Promise<void>) => Promise<void> {
  let isDraining = false;
  const closeUnused = watchUnused(fastify.server);
  fastify.addHook('onRequest', (_request, _reply, done) => {
    done(isDraining ? unavailable('shutting-down', 'The ledger is shutting down.') : undefined);
  });
  return async (close) => {
    isDraining = true;
    // Node closes the connections that are idle now, but not those that become so.
    const sweep = setInterval(() => {
      fastify.server.closeIdleConnections();
      closeUnused();
    }, SWEEP_MS);
    const limit = setTimeout(() => fastify.server.closeAllConnections(), GRACE_MS);
    try {
      await close();
    } finally {
      clearInterval(sweep);
      clearTimeout(limit);
    }
  };
}
