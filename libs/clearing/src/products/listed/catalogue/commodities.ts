import type { Contract } from './contract';
import { jpx, ofKind, PUBLISHED, withStepSeen } from './entries';

const CAPITAL = 'https://www.capitalfutures.com.tw/en-us/productinformation/contract?area=jp-kr&ex=ose';
const metals = (page: string): string => jpx(`precious-metals/${page}`);

/** A multiplier is the lot in the unit that the price is for: grams, kilograms, tonnes, kilolitres or 30 kg bags. */
export const COMMODITIES: readonly Contract[] = [
  ...ofKind(
    'metal-future',
    ['GLD', 'Gold', 'GOLD', '1000', '1', metals('gold-standard-futures/01')],
    ['PLT', 'Platinum', 'PLATINUM', '500', '1', metals('platinum-standard-futures/01')],
    // These two have had these sizes since the June 2024 contract.
    ['SILV', 'Silver', 'SILVER', '30000', '0.1', CAPITAL],
    ['PALD', 'Palladium', 'PALLADIUM', '3000', '1', CAPITAL],
  ),
  ...ofKind(
    'metal-cash-future',
    ['GLDM', 'Gold mini', 'GOLD', '100', '0.5', metals('gold-mini-futures/01')],
    ['GD14M', 'Pocket gold 100', 'GOLD', '100', '1', metals('gold-cash-settled-futures/01')],
    ['PLTM', 'Platinum mini', 'PLATINUM', '100', '0.5', metals('platinum-mini-futures/01')],
    [
      'PT14M',
      'Pocket platinum 100',
      'PLATINUM',
      '100',
      '1',
      withStepSeen(metals('platinum-cash-settled-futures/index')),
    ],
  ),
  ...ofKind('metal-option', [
    'GLD',
    'Gold futures',
    'GOLD',
    '100',
    '1',
    metals('options-on-gold-futures/01'),
  ]),
  ...ofKind(
    'rubber-future',
    ['RSS3', 'Rubber RSS3', 'RSS3', '5000', '0.1', CAPITAL],
    ['TSR2', 'Rubber TSR20', 'TSR20', '5000', '0.1', jpx('rubber/tsr20-rubber-futures/01')],
  ),
  ...ofKind('rubber-cash-future', [
    'SHRU',
    'Shanghai natural rubber',
    'SHANGHAI-RUBBER',
    '100',
    '5',
    jpx('rubber/shanghai-rubber-futures/01'),
  ]),
  ...ofKind(
    'agricultural-future',
    ['CORN', 'Corn', 'CORN', '50', '10', CAPITAL],
    ['SOYB', 'Soybeans', 'SOYBEANS', '25', '10', CAPITAL],
    ['REDB', 'Azuki beans', 'AZUKI', '80', '10', CAPITAL],
  ),
  ...ofKind(
    'energy-cash-future',
    ['DBAI', 'Dubai crude oil', 'DUBAI', '50', '10', PUBLISHED],
    ['CMEP', 'CME Group Petroleum Index', 'CME-PETROLEUM', '10000', '0.05', jpx('petroleum/cme/01')],
    [
      'LNG',
      'LNG (Platts JKM)',
      'LNG',
      '1000',
      '1',
      withStepSeen('https://www.fiajapan.org/post/tocom-to-launch-lng-futures-in-april'),
    ],
  ),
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
];
