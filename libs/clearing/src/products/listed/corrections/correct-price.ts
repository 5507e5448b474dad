import {
  big,
  type Context,
  type Decimal,
  decimal,
  type Decision,
  type DomainEvent,
  Field,
  is,
  type IsoDate,
  isRejection,
  malformed,
  OWN_RULE,
  reject,
  Rejection,
  type TokyoTime,
} from '@seisan/kernel';
import { instrumentId, Judgement, underlyingId } from '../../../fields';
import { nothingToCorrect } from '../../../house/corrections/amendment';
import {
  openCorrection,
  planRestatements,
  type Restatement,
  standsInTheWay,
} from '../../../house/corrections/correction';
import { afterRestating } from '../../../house/corrections/margin-again';
import { settleDifferences } from '../../../house/corrections/revise-payments';
import { businessDaysAfter } from '../../../house/day/business-days';
import { refuseIfOutOfReach } from '../../../house/day/recent-days';
import { notListed } from '../../../house/market-data/instruments';
import { endDoubt } from '../../../house/market-data/price-check';
import { closeOnOrBefore, refuseUnlessValidClose } from '../../../house/market-data/prices';
import { participantOf } from '../../../house/membership/members';
import { MarketsNotified } from '../../../house/notices/notices';
import { paymentIdFor } from '../../../house/settlement/gross-delivery';
import { openPayment } from '../../../house/settlement/open-instructions';
import { defineCommand, type Stage, type WithListed } from '../define';
import { regrowHistories } from '../margin/month-histories';
import { productOf, refuseUnlessValidPrice } from '../series';
import { Series } from '../terms';
import { FinalPriceCorrected, PriceCorrected } from './events';
import { obstaclesToExercising, restateExercises } from './restate-exercises';
import { type Repricing, restateInvoices, restateMarks, restateTransfers } from './restate-futures';
import { type PriceName, priceUsed, type Resting, restingOn } from './resting';

class CorrectPrice extends Judgement {
  @Field(instrumentId, 'A series, a security, or an underlying for its close.')
  instrument!: string;

  @Field(is.date, 'The business day that it is the price of.')
  date!: IsoDate;

  @Field(is.signedDecimal)
  price!: Decimal;
}

class CorrectFinalPrice extends Judgement {
  @Field(underlyingId)
  underlying!: string;

  @Field(is.date, 'The day on which its series settled.')
  date!: IsoDate;

  @Field(is.signedDecimal)
  price!: Decimal;
}

function restatementsOf(
  state: WithListed,
  resting: Resting,
  repricing: Repricing,
  now: TokyoTime,
): Restatement[] {
  return [
    ...resting.marked.flatMap(({ series, marks }) => restateMarks(state, series, marks, repricing)),
    ...restateTransfers(state, resting, repricing),
    ...resting.exercised.flatMap((expiry) => restateExercises(state, expiry, repricing)),
    ...resting.invoiced.flatMap((expiry) => restateInvoices(state, expiry, repricing, now)),
  ];
}

function obstaclesTo(state: WithListed, { exercised, invoiced }: Resting, repricing: Repricing): string[] {
  // A defaulter's delivery is closed out, or auctioned, against its invoice price.
  const unsettled = invoiced
    .flatMap(({ invoices }) => invoices)
    .filter(
      ({ id, account }) =>
        participantOf(state, account).status === 'defaulted' && !openPayment(state, paymentIdFor(id)),
    );
  return [
    ...exercised.flatMap((expiry) => obstaclesToExercising(state, expiry, repricing)),
    ...unsettled.map(({ id }) => `the defaulter's delivery ${id} has ended`),
  ];
}

/** An option is margined from its underlying's close, or from its future's price. No margin rests on today's yet. */
function marginedFrom({ listed, day }: WithListed, { instrument: name, date }: CorrectPrice): string[] {
  if (date === day.businessDate) return [];
  const derived = [...listed.series.values()].filter(
    ({ underlying, future }) => underlying === name || future === name,
  );
  return [name, ...derived.map(({ instrument }) => instrument)];
}

function correct(
  state: WithListed,
  priceName: PriceName,
  body: Judgement & { readonly price: Decimal },
  held: Decimal | undefined,
  corrected: (was: Decimal | undefined) => DomainEvent[],
  context: Context,
): Decision {
  const { name, date, final } = priceName;
  const price = decimal(body.price);
  const resting = restingOn(state, priceName);
  const was = priceUsed(resting) ?? held;
  if (was !== undefined && big(was).eq(price)) return nothingToCorrect();
  const repricing = { date, was: was ?? price, price };
  const what = `The ${final ? 'final ' : ''}price of ${name} for ${date}`;
  const blocked = standsInTheWay(`${what} cannot be corrected`, obstaclesTo(state, resting, repricing));
  if (blocked) return blocked;

  const text = `${what} has been corrected${was === undefined ? '' : ` from ${was}`} to ${price}.`;
  const correction = {
    ...body,
    text,
    corrects: `${final ? 'underlying' : 'instrument'}:${name}`,
  } as const;
  const opened = openCorrection(
    state,
    correction,
    restatementsOf(state, resting, repricing, context.now),
    context,
  );
  return isRejection(opened)
    ? opened
    : [opened, ...corrected(was), MarketsNotified({ kind: 'correction', rule: OWN_RULE, text })];
}

function restating<Body extends { readonly price: Decimal }>(nameOf: (body: Body) => PriceName): Stage<Body> {
  return {
    name: 'restate-at-price',
    plan(state, { now }, body) {
      const [name, price] = [nameOf(body), decimal(body.price)];
      const repricing = { date: name.date, was: state.closes.replaced ?? price, price };
      return planRestatements(state, restatementsOf(state, restingOn(state, name), repricing, now));
    },
  };
}

const priceNameOf = ({ instrument, date }: CorrectPrice): PriceName => ({
  name: instrument,
  date,
  final: false,
});
const finalNameOf = ({ underlying, date }: CorrectFinalPrice): PriceName => ({
  name: underlying,
  date,
  final: true,
});

function heldPrice(state: WithListed, { instrument, date }: CorrectPrice): Decimal | undefined {
  const quote = state.marketData.settlementPrices.get(instrument) ?? closeOnOrBefore(state, instrument, date);
  if (quote?.date === date) return quote.price;
  const latest = state.marketData.settlementPrices.get(instrument);
  return latest && businessDaysAfter(state, latest.date, -1) === date ? latest.previous : undefined;
}

export const correctPrice = defineCommand({
  name: 'correct-price',
  summary:
    'Put right a settlement price or a close, with the variation, exercises, invoices and margin that rested on it',
  body: CorrectPrice,
  secondApproval: true,
  decide(state, body, context) {
    const { instrument, date } = body;
    const price = decimal(body.price);
    const { series } = restingOn(state, priceNameOf(body));
    const of = series ? 'series' : state.securities.has(instrument) ? 'security' : 'underlying';
    if (of === 'underlying' && !state.marketData.histories.has(instrument)) return notListed(instrument);
    const refusal =
      refuseIfOutOfReach(state, date) ??
      (series
        ? refuseUnlessValidPrice(series, price)
        : refuseUnlessValidClose(state, instrument, { date, price }));
    if (refusal) return refusal;
    const held = heldPrice(state, body);
    if (held === undefined && date === state.day.businessDate) return noPrice(instrument, date);
    const corrected = (was: Decimal | undefined): DomainEvent[] => [
      PriceCorrected({ instrument, of, date, price, was }),
      ...(date === state.day.businessDate
        ? endDoubt(state, series ? 'settlement' : 'close', instrument)
        : []),
      ...(series && was !== undefined ? regrowHistories(state, series, { date, was, price }) : []),
    ];
    return correct(state, priceNameOf(body), body, held, corrected, context);
  },
  stages: [restating(priceNameOf), ...afterRestating(marginedFrom)],
});

function noPrice(name: string, date: IsoDate): Rejection {
  return reject(
    'no-price-to-correct',
    OWN_RULE,
    `No such price of ${name} was recorded or used on ${date}.`,
    { date },
  );
}

export const correctFinalPrice = defineCommand({
  name: 'correct-final-price',
  summary: 'Put right a final price, with the final settlement and the exercises that rested on it',
  body: CorrectFinalPrice,
  secondApproval: true,
  decide(state, body, context) {
    const { underlying, date } = body;
    const price = decimal(body.price);
    const tooLate = refuseIfOutOfReach(state, date);
    if (tooLate) return tooLate;
    const { marked, exercised } = restingOn(state, finalNameOf(body));
    const settled = [...marked, ...exercised].map(({ series }) => series);
    const latest = state.marketData.finalPrices.get(underlying);
    const held = latest?.date === date ? latest.price : undefined;
    if (held === undefined && settled.length === 0) return noPrice(underlying, date);
    const isSigned = (series: Series): boolean =>
      series.underlying === underlying && productOf(series).signedPrice === true;
    if (big(price).lte(0) && ![...settled, ...state.listed.series.values()].some(isSigned)) {
      return malformed([{ field: 'price', message: 'must be above zero, except for a commodity' }]);
    }
    const corrected = (was: Decimal | undefined): DomainEvent[] => [
      FinalPriceCorrected({ underlying, date, price, was }),
      ...(date === state.day.businessDate ? endDoubt(state, 'final', underlying) : []),
    ];
    return correct(state, finalNameOf(body), body, held, corrected, context);
  },
  stages: [restating(finalNameOf), settleDifferences],
});
