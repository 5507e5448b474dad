import { randomInt } from 'node:crypto';
import { createSocket } from 'node:dgram';
import { type EventEmitter, once } from 'node:events';
import { createServer } from 'node:net';
import { atEnd } from './scratch';

/** Below the ports that a system hands out by itself, which begin at 32768 on Linux and at 49152 elsewhere. */
const [FIRST, END] = [20_000, 32_768];

const isListening = (socket: EventEmitter) =>
  once(socket, 'listening').then(
    () => true,
    (error) => (['EADDRINUSE', 'EACCES'].includes(error.code) ? false : Promise.reject(error)),
  );

/**
 * A loopback port that no other test gets until this file has ended. A server can then come back on it, and whoever
 * still calls it after it has stopped reaches nobody. The claim is the UDP port of the same number.
 */
export async function reservePort(): Promise<number> {
  const port = randomInt(FIRST, END);
  const claim = createSocket('udp4').bind(port, '127.0.0.1').unref();
  atEnd(() => claim.close());
  if (!(await isListening(claim))) return reservePort();
  const trial = createServer().listen(port, '127.0.0.1');
  if (!(await isListening(trial))) return reservePort();
  await once(trial.close(), 'close');
  return port;
}
