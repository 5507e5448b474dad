import { recoverOperatorToken } from '@seisan/api';
import { Http, TestServer } from '@test/http';
import { openTab } from '../chromium';
import { go } from '../steps';
import { fill, OPENS } from './busy-ledger';

/** `second` is a user whom the first has had no hand in making, and who can therefore approve what the first asks for. */
export const desk = {} as { server: TestServer; operator: Http; second: Http };

export async function openDesk() {
  const server = await TestServer.start({ start: OPENS });
  await server.stop();
  const second = new Http(server, await recoverOperatorToken(server.data, server.log, 'second'));
  await server.resume();
  Object.assign(desk, { server, operator: server.operator, second });
  await fill(server.operator);
}

export async function signIn(who: object, page = '', locale?: string) {
  const { token } = who instanceof Http ? who : (await desk.operator.post('/v1/tokens', who)).body;
  const tab = await openTab(`${desk.server.url}/#token=${token}`, locale);
  if (page) await go(tab, page);
  return tab;
}

export const [F01, F07, F08] = ['F01', 'F07', 'F08'].map((participant) => ({
  role: 'participant',
  participant,
}));

export const inFigures = (amount: string) => BigInt(amount).toLocaleString('en').replace('-', '−');
