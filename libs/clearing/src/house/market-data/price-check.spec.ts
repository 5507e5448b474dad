import { given } from '@test/given';
import { switchOn } from '@test/operators';
import {
  amend,
  closeAt,
  closeDay,
  finalPrice,
  future,
  judgement,
  list,
  market,
  order,
  prices,
  trade,
} from '@test/orders';

const firstDay = [
  [market, switchOn('check-prices'), trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 10, '35000')],
  closeAt({ FUT: '35000', PUT: '20' }),
];
const accept = (instrument?: string) => (date: string) =>
  order('accept-price', { instrument, date, ...judgement });
const alert = (status: string) => ['alerts', { kind: 'price-out-of-range' }, [{ status }]] as const;
const crash = prices({ FUT: '28000', PUT: '6000' }, '28000');

describe('a price far from the last, under check-prices', () => {
  it.each(['350000', '3500', '40260'])('holds the close at %s', (price) =>
    given(firstDay, prices({ FUT: price }), prices({ FUT: price }))
      .when(closeDay)
      .thenRefused('price-not-accepted', 'SEISAN', { instruments: ['FUT'] })
      .thenList(...alert('open')),
  );

  it('is not doubted at the edge of its band, nor an option that grows a hundredfold', () =>
    given(firstDay)
      .when(closeAt({ FUT: '40250', PUT: '2000' }))
      .thenList('doubted-prices', {}, [])); // 35,000 × 1.15

  it("is doubted on a future's first day, against what it has traded at", () =>
    given(firstDay[0])
      .when(prices({ FUT: '3500' }))
      .thenList('doubted-prices', {}, [{ last: '35000' }])
      .thenList('alerts', {}, [{ instrument: 'FUT' }]));

  it('can be replaced', () =>
    given(firstDay, prices({ FUT: '350000' }))
      .when(closeAt({ FUT: '35100' }))
      .thenPayments({ ALPHA: '1000000', BRAVO: '-1000000' })
      .thenList(...alert('cleared')));

  it('can be accepted alone, which leaves the others', () =>
    given(firstDay, crash, accept('FUT'))
      .when(closeDay)
      .thenRefused('price-not-accepted', 'SEISAN', { instruments: ['NK225', 'PUT'] }));

  it('is accepted with all the others in a true crash, and stays so when its file is read again', () =>
    given(firstDay, crash, accept(), crash)
      .when(closeDay)
      .thenPayments({ ALPHA: '-70000000', BRAVO: '70000000' })
      .thenList('doubted-prices', { status: 'accepted' }, [{}, {}, {}])
      .thenList(...alert('cleared')));

  it('is doubted again if another far price follows the accepted one', () =>
    given(firstDay, crash, accept(), prices({ FUT: '2800' }, '28000'))
      .when(closeDay)
      .thenRefused('price-not-accepted'));

  it("has the band of its underlying, where one is set, before its kind's", () =>
    given(firstDay, amend('series-price-bands', { NK225: '1' }, '2025-04-02'))
      .when(prices({ FUT: '35360' }))
      .thenList('doubted-prices', {}, [{ instrument: 'FUT', last: '35000' }]));

  it('is doubted as a final price too', () =>
    given(
      list(future, { instrument: 'APRIL', lastTradingDay: '2025-04-01' }),
      prices({ APRIL: '36000' }),
      firstDay,
    )
      .when(finalPrice('3610'))
      .thenList('doubted-prices', {}, [{ instrument: 'NK225', sort: 'final', last: '36000' }]));

  it("is doubted as a bond's close, by the narrower band of its class", () =>
    given(
      order('register-security', { instrument: 'JB', name: 'Example', class: 'jgb', maturity: '2033-09-20' }),
      prices({ JB: '100' }),
      firstDay,
    )
      .when(prices({ JB: '94' }))
      .thenList('doubted-prices', {}, [{ instrument: 'JB', sort: 'close' }]));

  it('is doubted as a swap rate', () => {
    const curve = (tenYears: string) => (date: string) =>
      order('record-swap-curve', { date, quotes: { '1Y': '0.6', '10Y': tenYears } });
    return given(curve('1.2'), firstDay)
      .when(curve('2.1'))
      .thenList('doubted-prices', {}, [{ instrument: 'JPY-OIS-10Y' }]);
  });
});
