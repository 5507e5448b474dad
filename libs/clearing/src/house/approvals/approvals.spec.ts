import { Books } from '@test/books';
import { approve, operatorNamed, sendAs, switchOn } from '@test/operators';
import { amend, closeAt, judgement, market, type Order, order, trade } from '@test/orders';

const [hana, ken] = [operatorNamed('hana'), operatorNamed('ken')];
const longerPeriod = amend('default-period-days', 45, '2025-04-02');
const alphaFails = order('declare-default', { participant: 'ALPHA', ...judgement });

let books: Books;
afterEach(() => books.close());

const types = ({ events }: { events: { type: string }[] }) => events.map(({ type }) => type);
const ask = async (sent: Order) => (await sendAs(books, hana, sent)).events[0].data.id;
const amendments = async () =>
  (await books.list('parameters', { parameter: 'default-period-days' }))[0].amendments;

describe('with second-approval on', () => {
  beforeEach(async () => {
    books = await Books.open();
    await books.run(market, trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 1, '35000'), closeAt({ FUT: '35100' }));
    await books.run(switchOn('second-approval'));
  });

  it('holds a parameter until another user approves it, across a restart', async () => {
    const request = await ask(longerPeriod);
    expect(await amendments()).toEqual([]);
    expect(await books.list('approvals', { status: 'waiting' })).toMatchObject([
      { request, command: 'amend-parameter', body: { value: 45 }, requestedBy: 'hana' },
    ]);
    await books.restart();
    expect((await sendAs(books, hana, approve(request))).rejection?.code).toBe('second-operator-required');
    expect(types(await sendAs(books, ken, approve(request)))).toEqual([
      'ParameterAmended',
      'ApprovalGranted',
    ]);
    expect(await amendments()).toMatchObject([{ value: 45 }]);
    expect(await books.list('approvals')).toMatchObject([{ status: 'approved', answeredBy: 'ken' }]);
    expect((await sendAs(books, ken, approve(request))).rejection?.code).toBe('no-request-waiting');
  });

  it('cannot be switched off by one user', async () => {
    await ask(amend('second-approval', false, '2025-04-02'));
    expect(types(await sendAs(books, hana, longerPeriod))).toEqual(['ApprovalRequested']);
  });

  it('refuses at once what the rule refuses, and a request that waits already', async () => {
    const late = amend('default-period-days', 45, '2025-04-01');
    expect((await sendAs(books, hana, late)).rejection?.code).toBe('retroactive-amendment');
    const request = await ask(longerPeriod);
    expect((await sendAs(books, ken, longerPeriod)).rejection).toMatchObject({
      code: 'already-awaiting-approval',
      figures: { request },
    });
  });

  it('decides again on approval, and leaves a request that is then refused to be declined', async () => {
    const request = await ask(longerPeriod);
    await books.run(closeAt({ FUT: '35100' }));
    expect((await sendAs(books, ken, approve(request))).rejection?.code).toBe('retroactive-amendment');
    await sendAs(books, hana, order('decline-request', { request, ...judgement }));
    expect(await books.list('approvals')).toMatchObject([{ status: 'declined', reason: judgement.reason }]);
  });

  it.each([
    ['approve-request', approve],
    ['approve-default', () => order('approve-default', { participant: 'ALPHA' })],
  ])("runs a default's long work only on %s", async (_name, approval) => {
    const receipt = async () =>
      (await books.list('settlement-instructions', { participant: 'ALPHA' }))[0].status;
    const request = await ask(alphaFails);
    expect(await receipt()).toBe('pending');
    await sendAs(books, ken, approval(request));
    expect(await receipt()).toBe('withheld');
    expect(await books.list('approvals', { status: 'waiting' })).toEqual([]);
    expect(await books.list('defaults')).toMatchObject([{ proposedBy: hana.id, approvedBy: ken.id }]);
  });

  it('shows in a dry run both the wait and what the approval would do', async () => {
    expect(types(await sendAs(books, hana, alphaFails, { dryRun: true }))).toEqual(
      expect.arrayContaining(['ApprovalRequested', 'DefaultDeclared', 'PaymentWithheld']),
    );
    expect(await books.list('approvals')).toEqual([]);
  });

  it('lets a default be proposed again once its request is declined', async () => {
    await sendAs(books, ken, order('decline-request', { request: await ask(alphaFails), ...judgement }));
    expect(types(await sendAs(books, hana, alphaFails))).toEqual(['ApprovalRequested', 'DefaultProposed']);
  });

  it('drops a request that is sent again after the control is switched off', async () => {
    await ask(longerPeriod);
    await sendAs(books, ken, approve(await ask(amend('second-approval', false, '2025-04-02'))));
    expect(types(await sendAs(books, hana, longerPeriod))).toEqual(['ParameterAmended', 'ApprovalDeclined']);
  });
});

describe('a live ledger made before the controls', () => {
  it('carries an alert for each until it is switched on or declined', async () => {
    books = await Books.open({ live: true });
    await books.restart();
    await books.run(market);
    const open = async () => (await books.list('alerts', { status: 'open' })).map(({ about }) => about);
    expect(await open()).toEqual([
      'control:check-prices',
      'control:confirm-deposits',
      'control:second-approval',
    ]);
    await books.run(switchOn('check-prices'), amend('confirm-deposits', false, '2025-04-01'));
    await books.restart();
    await books.run(trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 1, '35000'));
    expect(await open()).toEqual(['control:second-approval']);
  });
});
