import { add, addToTotal, big, isMultipleOf, multiply, type RunningTotal } from './decimal';
import { NetPostings } from './net-postings';

/** Either side of where a double stops being exact, and of where the quick path gives way. */
const AMOUNTS = [
  '0',
  '1',
  '7',
  '0.5',
  '2147483648',
  '99999999999999',
  '999999999999999',
  '9007199254740993',
].flatMap((size) => (size === '0' ? [size] : [size, `-${size}`]));

describe('arithmetic on small whole numbers', () => {
  it('agrees with big.js on every pair', () => {
    for (const a of AMOUNTS) {
      for (const b of AMOUNTS) {
        expect([a, b, add(a, b)]).toEqual([a, b, big(a).plus(b).toFixed()]);
        expect([a, b, multiply(a, b)]).toEqual([a, b, big(a).times(b).toFixed()]);
      }
      for (const b of AMOUNTS.slice(1)) expect(isMultipleOf(a, b)).toBe(big(a).mod(b).eq(0));
    }
  });

  it('keeps a running total exact past what a double holds', () => {
    let total: RunningTotal = 0;
    for (let times = 0; times < 11; times++) total = addToTotal(total, '999999999999999');
    expect(String(total)).toBe('10999999999999989');
  });
});

describe('netted postings', () => {
  it('keep books and origins apart, and drop what cancels out', () => {
    const net = new NetPostings();
    net.add(['accrued', 'A', 'JPY', '5', 'index']);
    net.add(['accrued', 'A', 'JPY', '-2', 'commodity']);
    net.add(['accrued', 'A', 'JPY', '0.5', 'index']);
    net.add(['long', 'A', 'FUT', '3']);
    net.add(['short', 'A', 'FUT', '-1']);
    net.add(['long', 'A', 'FUT', '-3']);
    expect(net.postings()).toEqual([
      ['accrued', 'A', 'JPY', '-2', 'commodity'],
      ['accrued', 'A', 'JPY', '5.5', 'index'],
      ['short', 'A', 'FUT', '-1'],
    ]);
    expect(['long', 'short', 'due'].map((book) => net.quantity(book, 'A', 'FUT'))).toEqual([0, -1, 0]);
  });
});
