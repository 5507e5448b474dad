import type { ServerOptions } from 'node:http';
import type { Socket } from 'node:net';
import type { FastifyInstance } from 'fastify';
import { ConnectionPlaces } from './connection-places';

const MAX_CONNECTIONS = 2048;

/** Requests sent on one connection that wait behind its first for their replies. */
const MAX_PIPELINED = 16;

/** The time a client has to send its whole request. A reply may take as long as its work does. */
export const REQUEST_TIMEOUT_MS = 60_000;

/** So that connections that say nothing soon give up their places. Node would look only every 30 seconds. */
export const HEADER_TIMEOUTS = {
  headersTimeout: 10_000,
  connectionsCheckingInterval: 1000,
} satisfies ServerOptions;

/** Past either limit the connection is closed unanswered, since a refusal would be one more reply to hold. */
export function limitConnections(fastify: FastifyInstance): void {
  const places = new ConnectionPlaces(MAX_CONNECTIONS);
  fastify.server.on('connection', (socket: Socket) => socket.once('close', places.take(socket)));
  fastify.addHook('preParsing', ({ admitted, raw }, _reply, _payload, done) => {
    if (admitted) places.recognise(raw.socket);
    done();
  });

  const pipelined = new WeakMap<Socket, number>();
  fastify.addHook('onRequest', ({ raw: { socket } }, reply, done) => {
    // Node gives a reply its socket only when those before it have gone.
    if (!reply.raw.socket) {
      const count = (change: number): number => {
        const waiting = (pipelined.get(socket) ?? 0) + change;
        pipelined.set(socket, waiting);
        return waiting;
      };
      reply.raw.once('socket', () => count(-1));
      if (count(1) > MAX_PIPELINED) {
        socket.destroy();
        void reply.hijack();
      }
    }
    done();
  });
}
