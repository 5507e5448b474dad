import { randomUUID } from 'node:crypto';
import { connect } from 'node:net';
import { join } from 'node:path';
import { milliseconds, percentile, perSecond, report, timed } from './figures';
import { Market, NARROW, times } from './market';
import { startServer } from './processes';
import { withLedger } from './served-ledger';

const CONNECTIONS = 64;
const WARM_UP = 20_000;
const TRADES = 100_000;

interface Load {
  /** Requests a second. */
  readonly rate: number;
  /** In milliseconds. */
  readonly p99: number;
}

/** One request at a time on a bare socket: an HTTP client would cost more than the echo that it measures. */
function converse(url: string, nextRequest: () => string | undefined, latencies: number[]): Promise<void> {
  const { hostname, port } = new URL(url);
  return new Promise((resolve, reject) => {
    const socket = connect({ host: hostname, port: Number(port), noDelay: true }).setEncoding('latin1');
    let [reply, sentAt] = ['', 0];
    const send = (): void => {
      const request = nextRequest();
      [reply, sentAt] = ['', performance.now()];
      if (request) socket.write(request);
      else socket.end(resolve);
    };
    socket.on('error', reject).on('connect', send);
    socket.on('data', (data: string) => {
      reply += data;
      const bodyAt = reply.indexOf('\r\n\r\n') + 4;
      if (bodyAt < 4 || reply.length < bodyAt + Number(/content-length: (\d+)/i.exec(reply)?.[1])) return;
      if (!reply.startsWith('HTTP/1.1 200')) return void socket.destroy(new Error(reply));
      latencies.push(performance.now() - sentAt);
      send();
    });
  });
}

async function load(url: string, token: string, market: Market, count: number): Promise<Load> {
  let left = count;
  const nextRequest = (): string | undefined => {
    if (left-- <= 0) return undefined;
    const body = market.trade();
    const headers = `authorization: Bearer ${token}\r\nidempotency-key: ${randomUUID()}\r\ncontent-type: application/json`;
    return `POST /v1/commands/novate-trade HTTP/1.1\r\nhost: bench\r\n${headers}\r\ncontent-length: ${body.length}\r\n\r\n${body}`;
  };
  const latencies: number[] = [];
  const seconds = await timed(() =>
    Promise.all(times(CONNECTIONS, () => converse(url, nextRequest, latencies))),
  );
  return { rate: count / seconds, p99: percentile(latencies, 99) };
}

async function warmLoad(url: string, token: string, market: Market): Promise<Load> {
  await load(url, token, market, WARM_UP);
  return load(url, token, market, TRADES);
}

export async function singleTrades(directory: string): Promise<void> {
  const market = new Market(NARROW);
  const echo = await startServer(join(__dirname, 'echo-server.js'));
  const baseline = await warmLoad(echo.url, 'none', market).finally(() => echo.stop());
  const { rate, p99 } = await withLedger(join(directory, 'ledger'), {}, async (ledger) => {
    await ledger.send(market.listing());
    return warmLoad(ledger.server.url, ledger.token, market);
  });
  report('one trade a request, 64 connections', perSecond, rate, baseline.rate);
  report('  its 99th percentile', milliseconds, p99, baseline.p99);
}
