import type { Decimal } from '@seisan/kernel';
import type { Kind } from '../products';
import type { TickBand } from '../terms';
import { ANY_SHARE, type Contract } from './contract';

type Row = readonly [
  code: string,
  name: string,
  underlying: string,
  multiplier: Decimal,
  tick: Decimal,
  source: string,
  more?: Partial<Contract>,
];

function ofKind(kind: Kind, ...rows: Row[]): Contract[] {
  return rows.map(([code, name, underlying, multiplier, tick, source, more]) => ({
    ...{ code, name, kind, underlying, multiplier, tick, source },
    ...more,
  }));
}

function bands(...steps: [above: Decimal, tick: Decimal][]): { tickBands: TickBand[] } {
  return { tickBands: steps.map(([above, tick]) => ({ above, tick })) };
}

const jpx = (page: string): string => `https://www.jpx.co.jp/english/derivatives/products/${page}.html`;
const JGB_FUTURES = 'https://www.jpx.co.jp/derivatives/products/jgb/jgb-futures/01.html';
const SBI = 'https://faq.sbisec.co.jp/faq_detail.html?id=11832';
const PUBLISHED = "JPX's contract specifications";

/** The listed funds and property trusts that had options in 2025. Their trading units differ. */
const FUNDS =
  '1306 1308 1309 1320 1321 1328 1330 1343 1540 1591 1615 1671 ' +
  '3249 3269 3279 3462 8951 8952 8953 8954 8955 8957 8961 8967 8972 8976 8984';

/** What a new ledger's catalogue holds: only products whose multiplier has a source. See docs/products.md. */
export const DEFAULT_CATALOGUE: readonly Contract[] = [
  ...ofKind(
    'index-future',
    ['225', 'Nikkei 225', 'NK225', '1000', '10', jpx('domestic/225futures/01')],
    ['225M', 'Nikkei 225 mini', 'NK225', '100', '5', jpx('domestic/225mini/01')],
    ['225MC', 'Nikkei 225 micro', 'NK225', '10', '5', PUBLISHED],
    ['TPX', 'TOPIX', 'TOPIX', '10000', '0.5', jpx('domestic/topix-futures/01')],
    ['TPXM', 'Mini TOPIX', 'TOPIX', '1000', '0.25', SBI],
    ['400', 'JPX-Nikkei 400', 'JPX400', '100', '5', jpx('domestic/jpx-nikkei400futures/01')],
    ['RNP', 'RN Prime', 'RNP', '10000', '0.5', jpx('domestic/rnp-futures/02')],
    ['NKDV', 'Nikkei 225 dividends', 'NKDV', '1000', '0.1', jpx('dividend/225-dividend-futures/01')],
    ['C30', 'TOPIX Core30', 'CORE30', '1000', '0.5', SBI],
    ['REIT', 'TSE REIT', 'REIT', '1000', '0.5', SBI],
    ['MOTH', 'TSE Growth Market 250', 'GROWTH250', '1000', '0.5', SBI],
    ['NVI', 'Nikkei 225 VI', 'NKVI', '10000', '0.05', SBI],
    ['DJIA', 'Dow Jones Industrial Average', 'DJIA', '100', '1', SBI],
    ['TAIX', 'TAIEX', 'TAIEX', '100', '1', SBI],
    ['FT50', 'FTSE China 50', 'CHINA50', '100', '5', SBI],
  ),
  ...ofKind(
    'index-option',
    ['225', 'Nikkei 225', 'NK225', '1000', '1', jpx('domestic/225options/01'), bands(['100', '5'])],
    ['225M', 'Nikkei 225 mini', 'NK225', '100', '1', jpx('domestic/225mini-options/01'), bands(['100', '5'])],
    ['TPX', 'TOPIX', 'TOPIX', '10000', '0.1', jpx('domestic/topix-options/01'), bands(['20', '0.5'])],
    [
      '400',
      'JPX-Nikkei 400',
      'JPX400',
      '1000',
      '1',
      jpx('domestic/jpx-nikkei400options/01'),
      bands(['50', '5']),
    ],
  ),
  ...ofKind(
    'jgb-future',
    ['JBL', '10-year JGB', 'JGB10', '1000000', '0.01', JGB_FUTURES],
    [
      'JBM',
      '5-year JGB',
      'JGB5',
      '1000000',
      '0.01',
      JGB_FUTURES,
      { basket: { notionalCoupon: '3', fromMonths: 48, underMonths: 63 } },
    ],
    [
      'JBS',
      'Mini 20-year JGB',
      'JGB20',
      '100000',
      '0.01',
      JGB_FUTURES,
      { basket: { notionalCoupon: '3', fromMonths: 231, underMonths: 252 } },
    ],
  ),
  ...ofKind('mini-jgb-future', [
    'JBLM',
    'Mini 10-year JGB',
    'JGB10',
    '100000',
    '0.005',
    jpx('jgb/mini-jgb-futures/01'),
  ]),
  ...ofKind('jgb-future-option', [
    'JBL',
    '10-year JGB futures',
    'JGB10',
    '1000000',
    '0.01',
    jpx('jgb/jgbf-options/01'),
  ]),
  ...ofKind('tona-future', ['TOA3M', '3-month TONA', 'TONA3M', '250000', '0.0025', PUBLISHED]),
  ...ofKind('metal-future', [
    'GLD',
    'Gold',
    'GOLD',
    '1000',
    '1',
    jpx('precious-metals/gold-standard-futures/01'),
  ]),
  ...ofKind('metal-cash-future', [
    'GLDM',
    'Gold mini',
    'GOLD',
    '100',
    '0.5',
    jpx('precious-metals/gold-mini-futures/01'),
  ]),
  ...ofKind('metal-option', [
    'GLD',
    'Gold futures',
    'GOLD',
    '100',
    '1',
    jpx('precious-metals/options-on-gold-futures/01'),
  ]),
  ...ofKind('energy-cash-future', ['DBAI', 'Dubai crude oil', 'DUBAI', '50', '10', PUBLISHED]),
  ...ofKind(
    'energy-future',
    ['GAS', 'Barge gasoline', 'GASOLINE', '50', '10', jpx('energy/gasoline-futures/01')],
    [
      'KRO',
      'Barge kerosene',
      'KEROSENE',
      '50',
      '10',
      'https://asiaetrading.com/futures/commodity/japan/energy/kerosene/',
    ],
    [
      'GAO',
      'Barge gas oil',
      'GASOIL',
      '50',
      '10',
      'https://www.jpx.co.jp/derivatives/products/energy/gas-oil-futures/01.html',
    ],
    [
      'CGAS',
      'Chukyo gasoline',
      'CHUKYO-GASOLINE',
      '10',
      '10',
      'https://www.okachi.co.jp/guide/commodity/chukyo_gasoline/',
    ],
    ['CKRO', 'Chukyo kerosene', 'CHUKYO-KEROSENE', '10', '10', jpx('chukyo-oil/kerosene-futures/01')],
  ),
  {
    code: ANY_SHARE,
    name: 'Securities options',
    kind: 'securities-option',
    multiplier: '100',
    tick: '0.1',
    ...bands(
      ['50', '0.5'],
      ['1000', '1'],
      ['3000', '5'],
      ['30000', '25'],
      ['50000', '50'],
      ['100000', '500'],
      ['1000000', '5000'],
    ),
    except: FUNDS.split(' '),
    source: `${jpx('individual/securities-options/01')} and https://www.jpx.co.jp/english/equities/improvements/unit/index.html`,
  },
];
