import { fields, SIDES, YEN } from '@seisan/clearing';
import { creditOrDebit, digitsOf, type Elements } from '@seisan/formats';
import { big, entryOf, is, malformed, notFound, OWN_RULE, reject, sumOf } from '@seisan/kernel';
import { abridge } from '@seisan/read-models';
import type { Books } from '../books';
import { clearingAccount, firmNamed, instrumentNamed, ONLY_PAGE, party, reportId } from '../identification';
import { atLeastOne, type Message } from '../message';
import { type Leg, legsOfDay, legsOfTrade, moneyOf, REPO_LEGS } from './trade-legs';

function priceOf({ price, leg }: Leg, isBond: boolean): Elements {
  const isNegative = big(price).lt(0);
  if (leg) return { Val: { Rate: (isNegative ? '-' : '') + digitsOf(price, 8) }, Tp: 'YIEL' };
  if (isNegative)
    throw reject('negative-price', OWN_RULE, `secl.001 cannot carry the price ${price}.`, { price });
  return {
    Val: isBond ? { Rate: digitsOf(price, 8) } : { Amt: { '#text': digitsOf(price, 13), '@_Ccy': YEN } },
  };
}

function placeOf({ market, isOtc, amount }: Leg): Elements {
  if (isOtc) return { Tp: { Cd: 'OTCO' } };
  return { Id: { Desc: market }, Tp: { Cd: amount === undefined ? 'EXCH' : 'SECM' } };
}

export const tradeLegNotification: Message = {
  definition: 'secl.001.001.03',
  summary: "A participant's side of one listed, cash or OTC JGB trade, as it was novated",
  audience: 'owners',
  parameters: {
    tradeId: fields.tradeId,
    side: is.oneOf(SIDES),
    market: fields.marketId,
    tradeDate: is.date,
    leg: is.oneOf(REPO_LEGS),
  },
  compose(books, wanted) {
    if (wanted.tradeId === undefined) throw malformed([{ field: 'tradeId', message: 'is required' }]);
    const legs = legsOfTrade(books, String(wanted.tradeId));
    const [leg, another] = legs.filter(
      (each) =>
        (each.leg ?? 'start') === (wanted.leg ?? 'start') &&
        (['side', 'market', 'tradeDate'] as const).every(
          (name) => (wanted[name] ?? each[name]) === each[name],
        ),
    );
    if (!leg) throw notFound('unknown-trade', 'The participant has no side of such a trade.');
    if (another)
      throw malformed([{ field: 'tradeId', message: 'fits several legs: add side, market or tradeDate' }]);

    const instrument = instrumentNamed(books, leg.instrument, leg.isOtc);
    const firm = party(firmNamed(books, String(wanted.participant)));
    return {
      TradLegNtfctn: {
        ClrMmb: leg.account.nonClearing === wanted.participant ? party(leg.account) : firm,
        ClrAcct: clearingAccount(leg.account),
        TradLegDtls: {
          TradLegId: `${leg.event.position}${leg.row === undefined ? '' : `.${leg.row}`}-${leg.side}${leg.leg === 'end' ? '-end' : ''}`,
          TradExctnId: abridge(leg.tradeId),
          TradDt: leg.event.at,
          SttlmDt: leg.settlementDate && { Dt: leg.settlementDate },
          FinInstrmId: instrument.id,
          BuySellInd: leg.side === 'buy' ? 'BUYI' : 'SELL',
          TradQty: instrument.quantity(leg.quantity),
          DealPric: priceOf(leg, instrument.isBond),
          PlcOfTrad: placeOf(leg),
          TradTp: 'GUTR',
          TradgPty: leg.account.nonClearing ? party({ participant: leg.account.nonClearing }) : firm,
          TradgCpcty: leg.account.kind === 'house' ? 'PRIN' : 'AGEN',
        },
        SttlmDtls: { SttlmAmt: creditOrDebit(moneyOf(leg)) },
      },
    };
  },
};

function netPositionOf(books: Books, first: Leg, legs: readonly Leg[]): Elements {
  const bought = legs.reduce((net, { side, quantity }) => net + (side === 'buy' ? quantity : -quantity), 0);
  const instrument = instrumentNamed(books, first.instrument, first.isOtc);
  return {
    ClrAcct: clearingAccount(first.account),
    FinInstrmId: instrument.id,
    NetPosAmt: creditOrDebit(sumOf(legs.map(moneyOf))),
    NetQty: instrument.quantity(bought),
    SctiesMvmntTp: bought < 0 ? 'DELI' : 'RECE',
    Dpstry: { Ctry: 'JP' },
    TradDt: first.tradeDate,
    SttlmDt: first.settlementDate && { Dt: first.settlementDate },
  };
}

export const netPosition: Message = {
  definition: 'secl.004.001.03',
  summary: "The day's cash and OTC JGB trades, netted by account, issue and settlement day",
  audience: 'owners',
  compose(books, { participant }) {
    const firm = firmNamed(books, String(participant));
    const groups = new Map<string, { first: Leg; legs: Leg[] }>();
    for (const leg of legsOfDay(books)) {
      // A gross trade is never netted, even with another in the same issue.
      const netting = leg.method === 'gross' ? `${leg.event.position} ${leg.side}` : leg.method;
      const key = [leg.account.account, leg.instrument, leg.settlementDate, leg.isOtc, netting].join(' ');
      entryOf(groups, key, () => ({ first: leg, legs: [] })).legs.push(leg);
    }
    const positions = Array.from(groups.values(), ({ first, legs }) => netPositionOf(books, first, legs));
    return {
      NetPos: {
        RptParams: {
          NetPosId: reportId(books, 'NP', firm.participant),
          RptDtAndTm: { DtTm: books.time },
          UpdTp: 'COMP',
          Frqcy: 'ONDE',
          ActvtyInd: true,
        },
        Pgntn: ONLY_PAGE,
        ClrMmb: party(firm),
        NetPosRpt: atLeastOne(
          positions,
          `${firm.participant} has no cash or OTC JGB trade on ${books.day.date}`,
        ),
      },
    };
  },
};
