export const SWAP_CURRENCIES = ['JPY', 'AUD', 'USD', 'EUR'] as const;
export type SwapCurrency = (typeof SWAP_CURRENCIES)[number];

/** FpML's codes for Tokyo, Sydney, the US government securities market and the euro's TARGET system. */
export type BusinessCentre = 'JPTO' | 'AUSY' | 'USGS' | 'EUTA';

interface Conventions {
  /** The history under which the overnight rate's fixings are recorded, in percent. */
  readonly fixings: string;
  /** The compounded rate's names in the 2021 and 2006 ISDA definitions. */
  readonly floatingRateIndices: readonly string[];
  readonly businessCentre: BusinessCentre;
  /** Money moves only when the clearing house is open too. */
  readonly paymentCentres: readonly BusinessCentre[];
  readonly dayCountFraction: 'ACT/365.FIXED' | 'ACT/360';
  readonly spotDays: number;
  readonly monthsInPeriod: number;
  /** Unless a swap says otherwise. With 2, a period's last fixing is known at the close before its payment. */
  readonly paymentDelayDays: number;
  /** How many business days old the newest fixing is when Tokyo closes. */
  readonly fixingAgeDays: number;
  /** Digits after the point in an amount that can be paid. */
  readonly decimals: number;
}

const ANNUAL = { spotDays: 2, monthsInPeriod: 12, paymentDelayDays: 2, fixingAgeDays: 1, decimals: 2 };

/**
 * The usual swap in each currency, which is the one that is quoted: fixed against the compounded overnight rate, with dates
 * moved by modified following. These are terms of open contracts, so they are not open to amendment.
 */
export const SWAP_CONVENTIONS: Readonly<Record<SwapCurrency, Conventions>> = {
  JPY: {
    ...ANNUAL,
    fixings: 'TONA',
    floatingRateIndices: ['JPY-TONA-OIS Compound', 'JPY-TONA-OIS-COMPOUND'],
    businessCentre: 'JPTO',
    paymentCentres: ['JPTO'],
    dayCountFraction: 'ACT/365.FIXED',
    decimals: 0,
  },
  AUD: {
    ...ANNUAL,
    fixings: 'AONIA',
    floatingRateIndices: ['AUD-AONIA-OIS Compound', 'AUD-AONIA-OIS-COMPOUND'],
    businessCentre: 'AUSY',
    paymentCentres: ['AUSY', 'JPTO'],
    dayCountFraction: 'ACT/365.FIXED',
    spotDays: 1,
  },
  USD: {
    ...ANNUAL,
    fixings: 'SOFR',
    floatingRateIndices: ['USD-SOFR-OIS Compound', 'USD-SOFR-COMPOUND'],
    businessCentre: 'USGS',
    paymentCentres: ['USGS', 'JPTO'],
    dayCountFraction: 'ACT/360',
    fixingAgeDays: 2,
  },
  EUR: {
    ...ANNUAL,
    fixings: 'ESTR',
    floatingRateIndices: ['EUR-EuroSTR-OIS Compound', 'EUR-EuroSTR-COMPOUND'],
    businessCentre: 'EUTA',
    paymentCentres: ['EUTA', 'JPTO'],
    dayCountFraction: 'ACT/360',
  },
};
