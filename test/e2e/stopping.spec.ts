import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { connect as connectSecurely } from 'node:tls';
import { itWithTool, makeCertificate } from '@test/certificates';
import { TestServer } from '@test/http';
import { head, readRaw, sendRaw } from '@test/raw-http';

describe('a server that is stopping', () => {
  it('does not wait for a connection that has asked nothing', async () => {
    const server = await TestServer.start();
    const silent = sendRaw(server.url);
    await once(silent, 'connect');
    const heard = readRaw(silent);
    // Connections are accepted in order, so the server now has the first.
    await readRaw(sendRaw(server.url, head('GET', '/health/live')), /live/);
    expect(await server.stop()).toEqual({ ranOutOfGrace: false });
    expect(await heard).toBe('');
  });

  itWithTool('openssl', 'waits for none over TLS, and still answers a request that has begun', async () => {
    const tls = makeCertificate();
    const server = await TestServer.start({ tls });
    const address = { host: '127.0.0.1', port: Number(new URL(server.url).port) };
    const open = async () => {
      const socket = connectSecurely({ ...address, ca: readFileSync(tls.certFile) });
      await once(socket, 'secureConnect');
      return socket.on('error', () => undefined);
    };
    const withoutHandshake = connect(address).on('error', () => undefined);
    await once(withoutHandshake, 'connect');
    const [silent, begun] = [await open(), await open()];
    await new Promise((resolve) => begun.write('GET /health/live HTTP/1.1\r\n', resolve));
    const last = await open();
    last.write(head('GET', '/health/live'));
    await readRaw(last, /live/);

    const closed = Promise.all([withoutHandshake, silent].map((socket) => readRaw(socket)));
    const [reply, stopped] = [readRaw(begun), server.stop()];
    expect(await closed).toEqual(['', '']);
    begun.write('host: seisan\r\n\r\n');
    expect(await reply).toContain('"code":"shutting-down"');
    expect(await stopped).toEqual({ ranOutOfGrace: false });
  });
});
