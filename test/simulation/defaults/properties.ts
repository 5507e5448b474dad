import type { Books } from '@test/books';
import { openPayments, QUALIFIED, SERVICES, sum, totalOf } from './market';

/** What must hold whatever has happened. Each is read from the lists alone. */

/** Every loss equals what was borne plus what is shown as uncovered. */
export async function expectLossesToBeBorne(books: Books) {
  const charges = await books.list('default-charges');
  for (const { participant, status, losses, uncovered } of await books.list('defaults')) {
    if (status !== 'allocated' && status !== 'resolved') continue;
    for (const service of SERVICES) {
      const borne = totalOf(
        charges.filter((row) => row.defaulter === participant && row.service === service),
      );
      expect([participant, service, borne + Number(uncovered[service] ?? 0)]).toEqual([
        participant,
        service,
        Number(losses[service] ?? 0),
      ]);
    }
  }
  // And the money has moved as the list says.
  expect(totalOf(await books.list('balances', { book: 'loss-covered' }))).toBe(
    totalOf(charges) - totalOf(charges, 'repaid'),
  );
}

export async function expectNoStrangerToPay(books: Books) {
  const charges = await books.list('default-charges');
  expect(
    charges.filter(
      ({ participant, service }) => participant !== 'CCP' && !QUALIFIED[participant].includes(service),
    ),
  ).toEqual([]);
}

/** Yen: what a defaulter's house account owes, in its default and in payments that it has left open. */
async function debtOf(books: Books, firm: string) {
  const results = (await books.list('balances', { owner: `${firm}-H` })).filter(({ book }) =>
    book.startsWith('default:'),
  );
  const open = (await openPayments(books, firm)).filter(
    ({ yen, status }) => yen < 0 || status === 'withheld',
  );
  return -totalOf(results) - totalOf(open, 'yen');
}

/** No surplus is on its way to a defaulter that owes. */
export async function expectNothingToLeave(books: Books) {
  for (const { participant } of await books.list('defaults')) {
    const leaving = (await openPayments(books, participant)).filter(
      ({ yen, status, account }) => yen > 0 && status !== 'withheld' && account !== `${participant}-C`,
    );
    if (leaving.length > 0)
      expect([participant, Math.max(await debtOf(books, participant), 0)]).toEqual([participant, 0]);
  }
}

/** After a withdrawal from a house account: what is left still covers what it secures. */
export async function expectDebtsToStaySecured(books: Books, firm: string, isDefaulter: boolean) {
  const pools = await books.list('collateral', { account: `${firm}-H` });
  if (isDefaulter) return expect(totalOf(pools, 'value')).toBeGreaterThanOrEqual(await debtOf(books, firm));
  if (firm !== 'PLOVER') return;
  // It never pays, and has no yen in the fund but what a true-up puts back.
  const shares = await books.list('default-charges', { participant: firm, tier: 'fund' });
  expect(
    totalOf(
      pools.filter(({ purpose }) => purpose === 'clearing-fund'),
      'value',
    ),
  ).toBeGreaterThanOrEqual(totalOf(shares));
}

/** Once every case is at rest, no claim lies with a defaulter outside its loss. */
export async function expectNoClaimToBeLeft(books: Books) {
  for (const { participant, status, losses, recovered = {} } of await books.list('defaults')) {
    expect([participant, status]).toEqual([participant, 'resolved']);
    expect(
      (await openPayments(books, participant)).filter(({ yen, status }) => yen < 0 || status === 'withheld'),
    ).toEqual([]);
    const repaid = totalOf(await books.list('default-charges', { defaulter: participant }), 'repaid');
    const owed = await debtOf(books, participant);
    // A recovery beyond the charges goes to what was uncovered, and comes off the loss only if that is reopened.
    expect(owed).toBeLessThanOrEqual(sum(Object.values(losses)) - repaid);
    expect(owed).toBeGreaterThanOrEqual(sum(Object.values(losses)) - sum(Object.values(recovered)));
  }
}

/** A drill equals the default that follows it. */
export async function expectDefaultToMatch(books: Books, firm: string, drilled: any[]) {
  const byPayer = (rows: any[]) =>
    Object.fromEntries(rows.map((row) => [`${row.service} ${row.tier} ${row.participant}`, row.amount]));
  const [{ uncovered, ownResources }] = await books.list('defaults', { participant: firm });
  const rowsOf = (tier: string, participant: string, amounts: object) =>
    Object.entries(amounts).map(([service, yen]) => ({ service, tier, participant, amount: yen }));
  expect(byPayer(drilled)).toEqual(
    byPayer([
      ...(await books.list('default-charges', { defaulter: firm })),
      ...rowsOf('defaulter', firm, ownResources),
      ...rowsOf('uncovered', 'CCP', uncovered),
    ]),
  );
}
