import { closes, firms, pledge, priced, takeBack } from '@test/collateral';
import { given } from '@test/given';
import { admit, closeDay, judgement, order } from '@test/orders';

const bond = (instrument: string, terms: object = {}) =>
  priced(instrument, 'corporate', '100', {
    issuer: 'MOTOR',
    maturity: '2027-03-20',
    ratings: ['AA'],
    ...terms,
  });
const share = (terms: object = {}) => priced('S1', 'share', '1000', { issuer: 'MOTOR', ...terms });
const ruling = (command: string, instrument: string, more: object = {}) =>
  order(command, { instrument, ...judgement, ...more });
const values = (...each: string[]) => each.map((value) => ({ value }));

describe('ratings', () => {
  it('must all be in the A range or above', async () => {
    await given(firms, bond('B1', { ratings: ['A-', 'A3'] }))
      .when(pledge('B1', 100))
      .thenList('collateral', {}, values('97'));
    for (const ratings of [['AAA', 'BBB+'], ['Baa1'], []])
      await given(firms, bond('B1', { ratings }))
        .when(pledge('B1', 100))
        .thenRefused('collateral-not-eligible', 'COM-19');
  });

  it('count when they fall, except for when-issued trades', () =>
    given(firms, bond('B1'), pledge('B1', 100), pledge('B1', 100, 'when-issued'))
      .when(order('update-security', { instrument: 'B1', ratings: ['BBB'] }), closeDay)
      .thenList('securities', {}, [{ ratings: ['BBB'], issuer: 'MOTOR' }])
      .thenList('collateral', {}, [{ value: '0', status: 'rating-too-low' }, { value: '85' }]));
});

describe('exclusion (EXC-C-6)', () => {
  const deposited = (kind = 'share') => [
    firms,
    bond('B1'),
    bond('B2', { issuer: 'OTHER' }),
    priced('S1', kind, '1000', { issuer: 'MOTOR' }),
    pledge('B1', 100),
    pledge('B2', 100),
    pledge('S1', 1),
  ];

  it("takes delisted shares and their issuer's bonds, from the next day", () =>
    given(deposited())
      .when(ruling('record-delisting', 'S1'), closeDay)
      .thenList('collateral', { asOf: '2025-04-01' }, values('97', '97', '700'))
      .thenList('collateral', {}, values('0', '97', '0'))
      .thenList('collateral-exclusions', { by: 'BRAVO' }, [
        { instrument: 'S1', from: '2025-04-02', issuer: 'MOTOR' },
      ]));

  it("leaves the bonds of a fund's manager", () =>
    given(deposited('fund'))
      .when(ruling('record-delisting', 'S1'), closeDay)
      .thenList('collateral', {}, values('97', '97', '0')));

  it('spares a merger', () =>
    given(deposited())
      .when(ruling('record-delisting', 'S1', { succession: 'merger' }), closeDay)
      .thenList('collateral', {}, values('97', '97', '700')));

  it('takes an accelerated bond alone, which can be taken back but not deposited', () =>
    given(deposited(), ruling('record-acceleration', 'B1'), closeDay)
      .when(takeBack('B1', 40), pledge('B1', 1))
      .thenRefused('collateral-not-eligible', 'EXC-C-6', { impairment: 'accelerated' })
      .thenList('collateral', {}, [{ quantity: '60', value: '0' }, ...values('97', '700')]));

  it('can be undone', () =>
    given(deposited(), ruling('record-delisting', 'S1'), closeDay)
      .when(ruling('readmit-collateral', 'S1'), closeDay)
      .thenList('collateral', {}, values('97', '97', '700')));

  it.each([
    ['record-delisting', 'B2', 'not-shares'],
    ['record-acceleration', 'S1', 'not-a-bond'],
    ['record-acceleration', 'B1', 'already-excluded'],
    ['readmit-collateral', 'S1', 'not-excluded'],
  ])('refuses %s of %s', (command, instrument, code) =>
    given(deposited(), ruling('record-acceleration', 'B1'))
      .when(ruling(command, instrument))
      .thenRefused(code),
  );
});

describe('a measure (SEC-29-2)', () => {
  const restrict = (terms: object) =>
    order('restrict-collateral', { participant: 'ALPHA', ...terms, ...judgement });

  it("cuts one participant's deposit at once", () =>
    given(firms, share(), pledge('S1', 1), pledge('S1', 1, 'margin', 'BRAVO-H'))
      .when(restrict({ class: 'share', rate: '50' }))
      .thenList('collateral', {}, values('500', '700')));

  it('bars an issuer', () =>
    given(firms, share(), restrict({ issuer: 'MOTOR' }))
      .when(pledge('S1', 1))
      .thenRefused('collateral-not-eligible', 'SEC-29-2'));
});

describe('flags (SEC-29-4)', () => {
  const fivePercent = [
    firms,
    share({ listedQuantity: 10_000 }),
    pledge('S1', 300),
    pledge('S1', 200, 'clearing-fund'),
  ];

  it("leave 5% of an issue alone, whatever the customers' margin holds", () =>
    given(fivePercent)
      .when(pledge('S1', 900, 'margin', 'ALPHA-C'))
      .thenList('collateral-flags', {}, []));

  it('mark one share more, over all purposes', () =>
    given(fivePercent)
      .when(pledge('S1', 1, 'settlement'))
      .thenList('collateral-flags', {}, [
        { participant: 'ALPHA', kind: 'concentration', quantity: '501', limit: '500' },
      ])
      .thenList('collateral-flags', { by: 'BRAVO' }, []));

  it('go when the holding falls back', () =>
    given(fivePercent, pledge('S1', 1)).when(takeBack('S1', 1)).thenList('collateral-flags', {}, []));

  it('come when the issue shrinks', () =>
    given(fivePercent)
      .when(order('update-security', { instrument: 'S1', listedQuantity: 9999 }), closeDay)
      .thenList('collateral-flags', {}, [{ quantity: '500', limit: '499.95' }]));

  it("mark a participant's own group's paper, which still counts", () =>
    given(
      admit('ALPHA', { issuers: ['MOTOR'] }),
      admit('BRAVO'),
      bond('B1'),
      closes('B1', { '2025-03-31': '100' }),
    )
      .when(pledge('B1', 100), pledge('B1', 100, 'margin', 'BRAVO-H'), closeDay)
      .thenList('collateral-flags', {}, [{ participant: 'ALPHA', instrument: 'B1', kind: 'own-group' }])
      .thenList('collateral', {}, values('97', '97')));
});
