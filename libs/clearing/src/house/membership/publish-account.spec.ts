import { given } from '@test/given';
import { admit, judgement, order } from '@test/orders';

const firms = ['ALPHA', 'BRAVO'].map((firm) => admit(firm));
const publish = (account: string, sender: string, label?: string) =>
  order('publish-account', { account, label }, sender);

describe('the directory of accounts', () => {
  it('shows another firm the id and the latest label of a published account, and nothing else', () =>
    given(firms, publish('BRAVO-C', 'BRAVO', 'Bravo'))
      .when(publish('BRAVO-C', 'BRAVO', 'Bravo futures desk'))
      .thenCheck(async (books) => {
        const seen = (name: string) => books.list(name, { by: 'ALPHA' });
        expect(await seen('published-accounts')).toEqual([
          { account: 'BRAVO-C', label: 'Bravo futures desk' },
        ]);
        expect(JSON.stringify([await seen('accounts'), await seen('events')])).not.toContain('BRAVO');
      }));

  it('loses an account that is taken out', () =>
    given(firms, publish('BRAVO-C', 'BRAVO'), publish('BRAVO-H', 'BRAVO'))
      .when(order('unpublish-account', { account: 'BRAVO-C' }, 'BRAVO'))
      .thenList('published-accounts', {}, [{ account: 'BRAVO-H' }]));

  it('loses an account that passes to another firm, which has not chosen to publish it', () =>
    given(
      firms,
      publish('BRAVO-C', 'BRAVO'),
      order('declare-default', { participant: 'BRAVO', ...judgement }),
      order('offer-porting', { defaulter: 'BRAVO', account: 'BRAVO-C', participant: 'ALPHA' }),
    )
      .when(order('port-account', { defaulter: 'BRAVO', account: 'BRAVO-C', to: 'ALPHA', ...judgement }))
      .thenList('published-accounts', {}, []));

  it("is changed only by an account's own firm", async () => {
    await given(firms).when(publish('BRAVO-C', 'ALPHA')).thenRefused('forbidden');
    await given(firms, publish('BRAVO-C', 'BRAVO'))
      .when(order('unpublish-account', { account: 'BRAVO-C' }, 'ALPHA'))
      .thenRefused('forbidden');
    await given(firms)
      .when(order('publish-account', { account: 'CEDAR-C' }))
      .thenRefused('unknown-account');
  });
});
