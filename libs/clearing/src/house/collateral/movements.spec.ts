import { closes, firms, parcel, pledge, priced, register, takeBack } from '@test/collateral';
import { given } from '@test/given';
import { amend, clockTo, closeAt, deposit, market, order, trade } from '@test/orders';

const share = [priced('S1', 'share', '1000'), closes('S1', { '2025-03-31': '1000' })];

/** Without history one lot needs 12% of 35,000 × 1,000: ¥4.2m, which is 6,000 shares at ¥700. */
const margined = (shares: number) => [
  market,
  share,
  pledge('S1', shares),
  trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 1, '35000'),
  closeAt({ FUT: '35000' }),
];
const alpha = { account: 'ALPHA-H' };
const forMargin = { ...alpha, purpose: 'margin' };

describe('a request', () => {
  it.each([
    [pledge('JPY', '1.5'), 'amount'],
    [pledge('USD', '1.005'), 'amount'],
    [pledge('JPY', 1), 'amount'],
    [pledge('S1', '1'), 'quantity'],
    [order('deposit-collateral', { ...pledge('S1', 1).body, amount: '1' }), 'amount'],
  ])('%j is malformed', (request, field) => given(firms, share).when(request).thenMalformed(field));

  it('names a known asset', () => given(firms).when(pledge('S9', 1)).thenRefused('unknown-instrument'));

  it('adds a 300th asset, but not a 301st', () => {
    const issues = Array.from({ length: 301 }, (_, place) => `S${place}`);
    return given(
      firms,
      deposit('ALPHA-H', '1'),
      issues.map((id) => priced(id, 'share', '1000')),
      issues.slice(1).map((id) => pledge(id, 1)),
    )
      .when(pledge('S1', 1), pledge('S0', 1))
      .thenRefused('too-many-assets');
  });
});

describe('a withdrawal', () => {
  it('may leave exactly the requirement, and no less', () =>
    given(margined(6001), takeBack('S1', 1))
      .when(takeBack('S1', 1))
      .thenRefused('withdrawal-leaves-shortfall', 'SEC-73-34', { requirement: '4200000', left: '4199300' })
      .thenList('margin-balances', alpha, [{ collateral: '4200000', excess: '0' }]));

  it('is judged on a price corrected since the morning', () =>
    given(margined(6001), closes('S1', { '2025-03-31': '999' }))
      .when(takeBack('S1', 1))
      .thenRefused('withdrawal-leaves-shortfall'));

  it("cannot draw on another purpose's deposit", () =>
    given(firms, share, pledge('S1', 5), pledge('S1', 5, 'special-charge'))
      .when(takeBack('S1', 6))
      .thenRefused('withdrawal-exceeds-deposit'));
});

describe('the return of US Treasuries (IRS-H-13)', () => {
  const held =
    (today: string) =>
    (amendment: any = [], ...rest: any[]) =>
      given(
        firms,
        amendment,
        register('UST', 'us-treasury', { maturity: '2028-02-15' }),
        closes('UST', { '2024-02-29': '100' }),
        closes('USDJPY', { '2024-02-28': '150' }),
        pledge('UST', 100),
        deposit('ALPHA-H', '1'),
        rest,
      ).startingAt(`${today}T08:00:00+09:00`);

  it.each([
    ['2024-03-01', '12:00'],
    ['2024-03-04', '11:00'],
  ])('is asked for on %s by %s', (today, time) =>
    held(today)()
      .when(
        clockTo(`${time}:00`),
        takeBack('UST', 1),
        clockTo(`${time}:01`),
        takeBack('JPY', '1'),
        takeBack('UST', 1),
      )
      .thenRefused('withdrawal-notice-too-late', 'IRS-H-13', { deadline: `${today}T${time}:00+09:00` })
      .thenList('parameters', { parameter: 'treasury-withdrawal-deadline' }, [
        { default: '12:00', revisions: [{ effectiveDate: '2024-03-04', value: '11:00' }] },
      ]),
  );

  it.each([
    ['2024-03-01', '11:00'],
    ['2024-03-04', '10:00'],
  ])("follows whichever is later of the rulebook's change and an amendment from %s", (from, time) =>
    held('2024-03-01')(amend('treasury-withdrawal-deadline', '10:00', from))
      .when(order('advance-clock', { to: '2024-03-04T11:30:00+09:00' }), takeBack('UST', 1))
      .thenRefused('withdrawal-notice-too-late', 'IRS-H-13', { deadline: `2024-03-04T${time}:00+09:00` }),
  );
});

describe('a substitution', () => {
  const substitute = (yen: string, asset = 'S1') =>
    order(
      'substitute-collateral',
      {
        ...alpha,
        purpose: 'margin',
        deposit: parcel('JPY', yen),
        withdraw: parcel(asset, asset === 'JPY' ? '1' : 6000),
      },
      'ALPHA',
    );

  it('swaps what could not be withdrawn', () =>
    given(margined(6000))
      .when(substitute('4200000'))
      .thenList('collateral', alpha, [{ asset: 'JPY', value: '4200000' }])
      .thenList('margin-balances', alpha, [{ collateral: '4200000' }]));

  it('does neither half if it falls a yen short', () =>
    given(margined(6000))
      .when(substitute('4199999'))
      .thenRefused('withdrawal-leaves-shortfall')
      .thenList('collateral', alpha, [{ asset: 'S1', quantity: '6000' }]));

  it('is of two different assets', () =>
    given(firms).when(substitute('1', 'JPY')).thenMalformed('withdraw.asset'));
});

describe('a margin call', () => {
  it('counts securities, and is met by the last share that covers it', () =>
    given(margined(5998), pledge('S1', 1))
      .when(pledge('S1', 1))
      .thenList('margin-calls', { ...forMargin, asOf: '2025-04-01' }, [{ amount: '1400' }])
      .thenCheck((_, { events }) =>
        expect(events.map(({ type }) => type)).toEqual(['CollateralDeposited', 'MarginCallEnded']),
      ));

  it('is made when the morning finds the collateral worth less', () =>
    given(margined(6000), closes('S1', { '2025-04-01': '900' }))
      .when(closeAt({ FUT: '35000' }))
      .thenList('margin-calls', forMargin, [
        { amount: '420000', status: 'open', deadline: '2025-04-04T11:00:00+09:00' },
      ]));

  it('is met when the morning finds it worth more', () =>
    given(margined(5000), closes('S1', { '2025-04-01': '1200' }))
      .when(closeAt({ FUT: '35000' }))
      .thenList('margin-calls', forMargin, [{ status: 'superseded' }, { status: 'met' }]));
});
