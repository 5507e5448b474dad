import type { Qualification } from '../../house/services';

export interface Product {
  /** A future is marked every day; an option is paid for once, by its premium. */
  readonly style: 'future' | 'option';
  readonly qualification: Qualification;
  /** What a future comes to at its end, or an option on exercise. */
  readonly settlesIn: 'cash' | 'bonds' | 'goods' | 'futures' | 'shares';
  /** An option that can be exercised on any day of its life. */
  readonly american?: true;
  /** Its price may be zero or less. */
  readonly signedPrice?: true;
  /** Its price is 100 less a rate in percent. */
  readonly quotesRate?: true;
  /** Its positions cannot be transferred late on the last trading day (SEC-73-44). */
  readonly commodity?: true;
  /** It is cleared under the commodity rules, and its settlement price follows this part of COM-15. */
  readonly pricedBy?: 'last-trade' | 'average';
  /** The article under which its positions are closed out. */
  readonly closeOutRule: string;
  /** The article under which an option is exercised. */
  readonly exerciseRule?: string;
}

const INDEX = { qualification: 'index', settlesIn: 'cash' } as const;
const RATES = { style: 'future', qualification: 'jgb-futures', closeOutRule: 'SEC-73-6' } as const;
/** Metals and rubber trade in Osaka, and are cleared under the securities rules. */
const OSAKA_GOODS = { qualification: 'index', commodity: true } as const;
const COMMODITY = { style: 'future', commodity: true, signedPrice: true, closeOutRule: 'COM-14' } as const;
const ENERGY = { ...COMMODITY, qualification: 'energy', pricedBy: 'last-trade' } as const;
const CROP = { ...COMMODITY, settlesIn: 'goods', pricedBy: 'average' } as const;
const CASH_OPTION = {
  style: 'option',
  settlesIn: 'cash',
  closeOutRule: 'SEC-73-26',
  exerciseRule: 'SEC-73-28',
} as const;

const TERMS = {
  'index-future': { ...INDEX, style: 'future', closeOutRule: 'SEC-73-20' },
  'index-option': { ...INDEX, ...CASH_OPTION },
  'currency-future': { ...INDEX, style: 'future', closeOutRule: 'SEC-73-20' },
  'jgb-future': { ...RATES, settlesIn: 'bonds' },
  'mini-jgb-future': { ...RATES, settlesIn: 'cash' },
  'tona-future': { ...RATES, settlesIn: 'cash', quotesRate: true },
  'jgb-future-option': {
    style: 'option',
    qualification: 'jgb-futures',
    settlesIn: 'futures',
    american: true,
    closeOutRule: 'SEC-73-16',
    exerciseRule: 'SEC-73-18',
  },
  'securities-option': {
    style: 'option',
    qualification: 'securities-options',
    settlesIn: 'shares',
    closeOutRule: 'SEC-73-2',
    exerciseRule: 'SEC-73-4',
  },
  'metal-future': { ...OSAKA_GOODS, style: 'future', settlesIn: 'goods', closeOutRule: 'SEC-73-20' },
  'metal-cash-future': { ...OSAKA_GOODS, style: 'future', settlesIn: 'cash', closeOutRule: 'SEC-73-20' },
  'metal-option': { ...OSAKA_GOODS, ...CASH_OPTION },
  'rubber-future': { ...OSAKA_GOODS, style: 'future', settlesIn: 'goods', closeOutRule: 'SEC-73-20' },
  'rubber-cash-future': { ...OSAKA_GOODS, style: 'future', settlesIn: 'cash', closeOutRule: 'SEC-73-20' },
  'energy-future': { ...ENERGY, settlesIn: 'goods' },
  'energy-cash-future': { ...ENERGY, settlesIn: 'cash' },
  'agricultural-future': { ...CROP, qualification: 'agricultural' },
  'sugar-future': { ...CROP, qualification: 'sugar' },
} as const satisfies Record<string, Product>;

export type Kind = keyof typeof TERMS;

/** Products differ by what is written here, not by code of their own for positions and marking. */
export const PRODUCTS: Readonly<Record<Kind, Product>> = TERMS;

export const KINDS = Object.keys(PRODUCTS) as Kind[];
