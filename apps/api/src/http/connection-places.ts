import type { Socket } from 'node:net';
import { entryOf } from '@seisan/kernel';

type Peer = Pick<Socket, 'remoteAddress' | 'remotePort'>;
type Connection = Peer & { destroy(): unknown };

/**
 * A node's places for connections. When all are taken, a newcomer gets that of a connection on which no token has
 * been accepted: the oldest from the address that has most of them, which may be the newcomer itself.
 */
export class ConnectionPlaces {
  private readonly taken = new Set<Connection>();
  /** By address and port, oldest first. A request's socket is not the connection's own where there is TLS. */
  private readonly strangers = new Map<string | undefined, Map<number | undefined, Connection>>();

  constructor(private readonly places: number) {}

  /** Returns what to call once the connection has closed. */
  take(connection: Connection): () => void {
    const { remoteAddress, remotePort } = connection;
    this.taken.add(connection);
    entryOf(this.strangers, remoteAddress, () => new Map<number | undefined, Connection>()).set(
      remotePort,
      connection,
    );
    if (this.taken.size > this.places) this.evict();
    return () => {
      if (this.taken.delete(connection)) this.recognise({ remoteAddress, remotePort });
    };
  }

  /** The connection keeps its place from now on. */
  recognise({ remoteAddress, remotePort }: Peer): void {
    const ports = this.strangers.get(remoteAddress);
    if (ports?.delete(remotePort) && ports.size === 0) this.strangers.delete(remoteAddress);
  }

  private evict(): void {
    const [remoteAddress, ports] = [...this.strangers].reduce((most, each) =>
      each[1].size > most[1].size ? each : most,
    );
    for (const [remotePort, oldest] of ports) {
      this.taken.delete(oldest);
      this.recognise({ remoteAddress, remotePort });
      oldest.destroy();
      return;
    }
  }
}
