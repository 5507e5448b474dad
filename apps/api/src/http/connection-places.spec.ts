import { ConnectionPlaces } from './connection-places';

describe('the places for connections', () => {
  let places: ConnectionPlaces;
  let closed: string[];
  const connect = (remoteAddress: string, remotePort: number) =>
    places.take({ remoteAddress, remotePort, destroy: () => closed.push(`${remoteAddress}:${remotePort}`) });

  beforeEach(() => {
    places = new ConnectionPlaces(3);
    closed = [];
  });

  it('are taken first from the address with most connections that have shown no token', () => {
    connect('slow', 1);
    for (const port of [1, 2, 3, 4]) connect('flood', port);
    expect(closed).toEqual(['flood:1', 'flood:2']);
  });

  it('are kept by connections that have shown one, until they close', () => {
    const [leave] = [1, 2, 3].map((port) => connect('firm', port));
    for (const remotePort of [1, 2, 3]) places.recognise({ remoteAddress: 'firm', remotePort });
    connect('late', 1);
    leave();
    connect('late', 2);
    expect(closed).toEqual(['late:1']);
  });
});
