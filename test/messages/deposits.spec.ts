import { cashFirms, register } from '@test/cash-orders';
import { TestServer } from '@test/http';
import { switchOn } from '@test/operators';
import { deposit, order, withdraw } from '@test/orders';
import { camt054, contentOf, entry, sese025, yen } from './documents';

it("a participant's deposits count once a camt.054 and a sese.025 quote them, and its withdrawal is a pacs.009", async () => {
  const { operator } = await TestServer.start();
  const priced = order('record-history', {
    underlying: 'S1',
    closes: [{ date: '2025-03-28', price: '1000' }],
  });
  await operator.run(cashFirms, register('S1'), priced, switchOn('confirm-deposits'));
  const alpha = await operator.as('participant', 'ALPHA');
  const shares = { account: 'ALPHA-H', purpose: 'margin', asset: 'S1', quantity: 300, reference: 'PLEDGE-1' };
  await alpha.run(deposit('ALPHA-H', '5000'), order('deposit-collateral', shares));
  expect(await alpha.items('collateral')).toEqual([]);

  const post = async (document: string) => (await operator.post('/v1/messages', { document })).body;
  const [{ id }] = await alpha.items('deposit-notices');
  expect(await post(camt054(entry(id, '4999', 'CRDT')))).toMatchObject({ code: 'not-as-instructed' });
  await post(camt054(entry(id, '5000', 'CRDT')));
  const { position } = await post(sese025('PLEDGE-1', 300));
  expect(await alpha.items('collateral', { minPosition: position })).toMatchObject([
    { asset: 'JPY', quantity: '5000' },
    { asset: 'S1', quantity: '300' },
  ]);

  await alpha.run(
    withdraw('ALPHA-H', '2000'),
    order('withdraw-collateral', { ...shares, reference: undefined }),
  );
  const [[payment], [collection]] = await Promise.all(
    ['receive', 'collect'].map((direction) => alpha.items('settlement-instructions', { direction })),
  );
  const messageFor = async (each: any) =>
    (await alpha.get(`/v1/settlement-instructions/${each.id}/iso20022`)).body;
  expect(contentOf(await messageFor(payment)).CdtTrfTxInf.IntrBkSttlmAmt).toEqual(yen(2000));
  expect(await messageFor(collection)).toContain('sese.023');
  expect(await post(camt054(entry(payment.id, '2000', 'DBIT')))).toMatchObject({ results: [{ ok: true }] });
});
