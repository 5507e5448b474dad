import { closes } from '@test/collateral';
import { given } from '@test/given';
import { closeDay, judgement, order } from '@test/orders';
import { initialState } from '../../state';
import { addCloses, CLOSES_KEPT } from './prices';

describe('a history', () => {
  it('may go to zero and below', () =>
    given(closes('WTI', { '2020-04-20': '-36.98' }))
      .when(order('record-prices', { date: '2025-04-01', underlyings: [{ underlying: 'WTI', price: '0' }] }))
      .thenList('price-history', {}, [{ price: '-36.98' }, { price: '0' }]));

  it("may not if it is a currency's or a security's", async () => {
    await given()
      .when(closes('USDJPY', { '2025-03-31': '0' }))
      .thenRefused('price-out-of-range');
    await given(order('register-security', { instrument: 'S1', name: 'Example Motor', class: 'share' }))
      .when(order('record-prices', { date: '2025-04-01', underlyings: [{ underlying: 'S1', price: '-1' }] }))
      .thenRefused('price-out-of-range');
  });

  it('stays in order, takes corrections, and forgets only its oldest closes', () => {
    const state = initialState();
    const dateOf = (day: number) => new Date(day * 86_400_000).toISOString().slice(0, 10);
    const closesOn = (days: number[], price: string) => days.map((day) => ({ date: dateOf(day), price }));
    const evenDays = Array.from({ length: CLOSES_KEPT }, (_, place) => 10 + 2 * place);
    addCloses(state, 'X', closesOn(evenDays, '1'));
    addCloses(state, 'X', closesOn([1, 13, 14], '2'));
    const { dates, closes: kept } = state.marketData.histories.get('X')!;
    expect(dates).toEqual([12, 13, ...evenDays.slice(2)].map(dateOf));
    expect(kept.slice(0, 4)).toEqual([1, 2, 2, 1]);
  });
});

describe('published holidays', () => {
  const BY_LAW =
    '01-01 01-13 02-11 02-24 03-20 04-29 05-05 05-06 07-21 08-11 09-15 09-23 10-13 11-03 11-23 11-24';
  const publish = (added: string[], dropped: string[] = []) =>
    order('record-holidays', {
      holidays: [...BY_LAW.split(' '), ...added]
        .filter((day) => !dropped.includes(day))
        .map((day) => ({ date: `2025-${day}` })),
    });
  const opensNext = (date: string) => ['ledger', {}, [{ businessDate: date }]] as [string, object, object[]];

  it('close a day to come, and leave the open day as it is', () =>
    given(publish(['04-01', '04-02']))
      .when(closeDay)
      .thenList(...opensNext('2025-04-03'))
      .thenList('calendar-changes', {}, [{ date: '2025-04-02', open: false }]));

  it('open a day that the law closes', () =>
    given(publish([], ['04-29']))
      .startingAt('2025-04-28T08:00:00+09:00')
      .when(closeDay)
      .thenList(...opensNext('2025-04-29')));

  it('undo earlier ones, but not a declared closure', () =>
    given(
      order('declare-closure', { date: '2025-04-02', ...judgement }),
      publish(['04-02', '04-03']),
      publish([]),
    )
      .when(closeDay)
      .thenList(...opensNext('2025-04-03')));

  it('decide which idle days can be asked about', () =>
    given(publish(['04-02'], ['04-29']))
      .when(order('advance-clock', { to: '2025-05-01T09:00:00+09:00' }))
      .thenList('ledger', { asOf: '2025-04-29' }, [{ businessDate: '2025-05-01' }])
      .thenCheck((books) =>
        expect(books.list('ledger', { asOf: '2025-04-02' })).rejects.toThrow('not a business day'),
      ));

  it('come a whole year at a time', () =>
    given()
      .when(publish([], ['11-23', '11-24']))
      .thenRefused('holiday-year-incomplete', 'SEC-4', { missing: '2025-11-23' }));

  it('number at most 40 a year', async () => {
    const inJune = (count: number) =>
      Array.from({ length: count }, (_, day) => `06-${String(day + 1).padStart(2, '0')}`);
    await given()
      .when(publish(inJune(24)))
      .thenAccepted();
    await given()
      .when(publish(inJune(25)))
      .thenRefused('too-many-holidays');
  });
});
