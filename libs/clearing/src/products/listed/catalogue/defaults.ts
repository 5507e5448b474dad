import type { Decimal } from '@seisan/kernel';
import type { TickBand } from '../terms';
import { COMMODITIES } from './commodities';
import { ANY_SHARE, type Contract } from './contract';
import { ELECTRICITY } from './electricity';
import { jpx, ofKind, PUBLISHED, withStepSeen } from './entries';

function bands(...steps: [above: Decimal, tick: Decimal][]): { tickBands: TickBand[] } {
  return { tickBands: steps.map(([above, tick]) => ({ above, tick })) };
}

const JGB_FUTURES = 'https://www.jpx.co.jp/derivatives/products/jgb/jgb-futures/01.html';
const SBI = 'https://faq.sbisec.co.jp/faq_detail.html?id=11832';
const CURRENCY = withStepSeen('https://sforum.info/20250526/3480');

/** The listed funds and property trusts that had options in 2025 or 2026. Their trading units differ. */
const FUNDS =
  '1306 1308 1309 1320 1321 1328 1329 1330 1343 1475 1476 1478 1482 1489 1540 1541 1545 1577 1591 1615 1651 1655 ' +
  '1671 2243 2244 2558 2559 2561 2621 2644 314A 316A ' +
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
    [
      'MOTH',
      'TSE Growth Market 250',
      'GROWTH250',
      '1000',
      '1',
      'https://phillip.co.jp/futures/mothers_futures.php',
    ],
    [
      'JP150',
      'JPX Prime 150',
      'PRIME150',
      '1000',
      '0.5',
      withStepSeen(jpx('domestic/jpx-prime150futures/index')),
    ],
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
  ...COMMODITIES,
  ...ELECTRICITY,
  ...ofKind(
    'currency-future',
    ['UDJY', 'US dollar', 'USDJPY', '10000', '0.01', CURRENCY],
    ['ERJY', 'Euro', 'EURJPY', '10000', '0.01', CURRENCY],
    ['CHJY', 'Offshore renminbi', 'CNHJPY', '100000', '0.001', CURRENCY],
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
