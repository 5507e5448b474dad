import type { Headings } from '@seisan/formats';

const INSTRUMENT = ['instrument id', 'symbol', 'issue name', '銘柄', '銘柄コード', '銘柄ID'];
const DAY = ['date', 'business date', 'trading date', 'as of date', '日付', '年月日', '営業日', '基準日'];
const UNDERLYING = ['underlying id', '原資産', '原資産コード'];

/** What a column may be headed besides its field's own name. */
export const HEADINGS = {
  trades: {
    tradeId: ['trade no', 'trade number', 'execution id', '約定番号', '約定ID', '取引番号', '取引ID', 'id'],
    market: ['exchange', 'venue', '市場', '取引所'],
    tradeDate: ['約定日', '取引日', '約定年月日', '取引年月日', 'execution date', ...DAY],
    instrument: [...INSTRUMENT, '銘柄名称', '銘柄名'],
    buyer: ['buyer account', 'buy account', '買方', '買い方', '買手', '買い手', '買方口座', '買口座'],
    seller: ['seller account', 'sell account', '売方', '売り方', '売手', '売り手', '売方口座', '売口座'],
    quantity: ['qty', 'lots', '約定数量', '数量', '枚数', '株数'],
    price: ['trade price', '約定価格', '約定値段', '約定単価', '価格', '値段', '単価'],
    terms: ['取引区分'],
    executedAt: ['execution time', '約定日時'],
    strategy: ['ストラテジー'],
  },
  prices: {
    date: ['price date', 'trade date', '取引日', ...DAY],
    instrument: [...INSTRUMENT, '銘柄名称', '銘柄名'],
    underlying: UNDERLYING,
    price: ['settlement price', '清算価格', '清算値段', 'close', '終値', '価格'],
    volatility: ['implied volatility', 'ボラティリティ'],
    forward: ['forward price', '先物理論価格'],
    rate: ['interest rate', '金利'],
  },
  'final-prices': {
    date: ['SQ date', 'final settlement day', 'SQ日', '最終清算日', '最終決済日', ...DAY],
    underlying: [...UNDERLYING, 'index', '指数', '対象指数'],
    price: ['final price', 'final settlement price', 'special quotation', 'SQ', 'SQ値', '特別清算数値', '最終清算数値', '最終清算価格', '最終決済価格', '価格'],
  },
  collateral: {
    account: ['account id', '口座', '口座番号', '口座ID'],
    purpose: ['目的', '用途', '預託目的'],
    asset: ['資産', ...INSTRUMENT, 'instrument', 'currency', '通貨'],
    amount: ['金額', '預託金額'],
    quantity: ['qty', '数量', '株数', '額面'],
    reference: ['ref', 'deposit id', '参照番号', '整理番号'],
    date: ['deposit date', '日付', '預託日', '預託年月日', '入金日'],
  },
  instruments: {
    instrument: INSTRUMENT,
    kind: ['product', '種類', '商品区分'],
    underlying: UNDERLYING,
    multiplier: ['乗数', '取引単位'],
    tick: ['tick size', '呼値', '呼値の単位'],
    right: ['put/call', 'call/put', 'プット・コール'],
    strike: ['strike price', '権利行使価格'],
    future: ['対象先物'],
    lastTradingDay: ['取引最終日'],
    deliveryDay: ['受渡日', '受渡決済期日'],
  },
  securities: {
    instrument: [
      'code',
      'コード',
      'local code',
      '証券コード',
      ...INSTRUMENT.filter((name) => name !== 'issue name'),
    ],
    name: ['issue name', '名称', '銘柄名', '銘柄名称', 'Name (English)'],
    class: ['種類', '種別', '市場・商品区分', '商品区分', '区分', 'Section/Products'],
    tradingUnit: ['売買単位'],
    coupon: ['利率', '表面利率'],
    maturity: ['maturity date', '償還日', '償還期日'],
    issueDate: ['発行日'],
    issuer: ['発行者', '発行体'],
    ratings: ['rating', '格付', '格付け'],
    listedQuantity: ['上場株式数'],
    markets: ['上場市場'],
  },
  participants: {
    participant: ['participant id', '参加者', '参加者コード', '清算参加者'],
    name: ['名称', '商号'],
    type: ['業態', '種別'],
    scope: ['資格区分'],
    qualifications: ['清算資格'],
    group: ['企業集団'],
    capital: ['資本金', '資本金の額'],
    netAssets: ['純財産額', '純資産額'],
    capitalRatio: ['自己資本規制比率', '自己資本比率'],
    consolidatedCapitalRatio: ['連結自己資本規制比率'],
  },
} as const satisfies Record<string, Headings>;
