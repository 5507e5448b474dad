import { expectToBeDocumented } from './documented-refusals';
import type { Http } from './http';
import { paymentsOf, positionsOf } from './tables';

/** Checks one `expect` line against the books as they stood at a position. */
export async function expectBooks(
  http: Http,
  { valueDate, receives, positions, lists = [] }: any,
  asOf: number,
) {
  if (receives)
    expect(paymentsOf(await http.items('settlement-instructions', { valueDate, asOf }))).toEqual(receives);
  if (positions) expect(positionsOf(await http.items('positions', { asOf }))).toEqual(positions);
  for (const { list, query, items } of lists)
    expect(await http.items(list, { ...query, asOf })).toMatchObject(items);
  expect((await http.items('trial-balance', { asOf })).filter(({ total }) => total !== '0')).toEqual([]);
}

/** Posts an example's commands and checks its expectations. Returns each with the position where it held. */
export async function playExample(http: Http, lines: any[]) {
  const checked: [expected: any, position: number][] = [];
  let position = 0;
  for (const line of lines) {
    if (line.expect) {
      await expectBooks(http, line.expect, position);
      checked.push([line.expect, position]);
    } else {
      const { status, body } = await http.send(line);
      const outcome = status === 200 ? undefined : body.code;
      if (outcome !== line.refused) throw new Error(`${JSON.stringify(line)} gave ${JSON.stringify(body)}`);
      if (outcome) expectToBeDocumented(line.command, body);
      position = body.position ?? position;
    }
  }
  return checked;
}
