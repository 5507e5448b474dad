import { type Decimal, known } from '@seisan/kernel';
import { Unreadable } from '../unreadable';
import { type Element, quoted, readXml } from '../xml';
import { type Fee, readFee } from './fee';
import type { Reading } from './reading';
import { readStream, type Stream } from './swap-stream';

/** A document that was read, and asks for something that is not cleared. */
export class NotCleared extends Unreadable {
  constructor(readonly features: readonly string[]) {
    super(`Not cleared: ${features.join('; ')}.`);
  }
}

/** A swap as the `payer` of its fixed rate sees it. A term that is the usual one is left out. */
export interface FpmlSwap
  extends
    Omit<Stream, 'frequency' | 'paymentLagDays' | 'notionalSteps'>,
    Partial<Pick<Stream, 'frequency' | 'paymentLagDays' | 'notionalSteps'>> {
  readonly fixedRate: Decimal;
  readonly floatingFrequency?: string;
  readonly upfrontFee?: Fee;
}

export interface ClearingRequest {
  /** The first trade id, or the package's. */
  readonly id: string;
  readonly swaps: readonly FpmlSwap[];
}

const MAX_FEATURES_NAMED = 40;

/** What may stand beside the terms without bearing on any payment. */
const PASSED_OVER = {
  message: [
    'header',
    'validation',
    'parentCorrelationId',
    'correlationId',
    'sequenceNumber',
    'onBehalfOf',
    'originatingEvent',
    'party',
    'account',
  ],
  package: ['packageHeader', 'approvals'],
  trade: [
    'tradeHeader',
    'calculationAgent',
    'calculationAgentBusinessCenter',
    'brokerPartyReference',
    'documentation',
    'governingLaw',
    'approvals',
  ],
  swap: ['primaryAssetClass', 'secondaryAssetClass', 'productType', 'productId', 'assetClass'],
};

/** A step that changes nothing is left out, since the stream that pays more often may list one for every period. */
function notionalsOf({ notional, notionalSteps: steps }: Stream): string {
  return JSON.stringify([
    notional,
    steps.filter((step, place) => step.notional !== (steps[place - 1]?.notional ?? notional)),
  ]);
}

function readSwap(swap: Element, reading: Reading): FpmlSwap | undefined {
  swap.passOver(...PASSED_OVER.swap);
  const streams = swap.all('swapStream').map((stream) => readStream(stream, reading));
  if (streams.includes(undefined)) {
    swap.passOver('swapStream');
    return undefined;
  }
  const fixed = streams.find((stream) => stream?.fixedRate !== undefined);
  const floating = streams.find((stream) => stream?.fixedRate === undefined);
  if (fixed?.fixedRate === undefined || !floating || streams.length !== 2) {
    reading.refuse('a swap that is not one fixed swapStream against one floating');
    return undefined;
  }
  if (fixed.currency !== floating.currency) reading.refuse('a cross-currency swap');
  else if (notionalsOf(fixed) !== notionalsOf(floating)) reading.refuse('streams with different notionals');
  if (fixed.start !== floating.start || fixed.end !== floating.end)
    reading.refuse('streams with different dates');
  if (String([fixed.payer, '/', fixed.receiver]) !== String([floating.receiver, '/', floating.payer])) {
    reading.refuse('streams that are not paid in opposite directions between two parties');
  }
  if (fixed.paymentLagDays !== floating.paymentLagDays)
    reading.refuse('streams with different paymentDaysOffset');
  if (fixed.roll !== floating.roll) reading.refuse('streams with different rollConvention');

  const unless = <T>(usual: T, value: T): T | undefined => (value === usual ? undefined : value);
  return {
    ...fixed,
    fixedRate: fixed.fixedRate,
    frequency: unless('1Y', fixed.frequency),
    floatingFrequency: unless(fixed.frequency, floating.frequency),
    paymentLagDays: unless(reading.cleared[fixed.currency]?.paymentDelayDays, fixed.paymentLagDays),
    spread: unless('0', floating.spread),
    notionalSteps: fixed.notionalSteps.length > 0 ? fixed.notionalSteps : undefined,
    upfrontFee: readFee(
      swap,
      known(swap.all('swapStream')[streams.indexOf(fixed)], 'a stream'),
      fixed.currency,
      reading,
    ),
  };
}

function readTrade(trade: Element, reading: Reading): FpmlSwap[] {
  trade.passOver(...PASSED_OVER.trade);
  const swap = trade.find('swap');
  const read = swap && readSwap(swap, reading);
  return read ? [read] : [];
}

function idIn(header: Element): string {
  const id = header.descendants().find(({ name }) => name === 'tradeId')?.text;
  if (!id) throw new Unreadable(`<${header.name}> has no <tradeId>.`);
  return id;
}

/**
 * Reads an FpML 5 `requestClearing` or `dataDocument` that holds one trade or one package. Nothing is ignored:
 * an element that is not understood, or known to be harmless, is refused by its name.
 */
export function readClearingRequest(text: string, cleared: Reading['cleared']): ClearingRequest {
  const root = readXml(text);
  if (!/^5-\d+$/.test(root.attribute('fpmlVersion') ?? '')) {
    throw new Unreadable(`<${quoted(root.name)}> is not an FpML 5 document: see its fpmlVersion.`);
  }
  if (root.name !== 'requestClearing' && root.name !== 'dataDocument') {
    throw new NotCleared([`the message ${quoted(root.name)} (taken: requestClearing or dataDocument)`]);
  }

  const features = new Set<string>();
  const byId = new Map(root.descendants().map((element) => [element.attribute('id'), element]));
  const reading: Reading = {
    cleared,
    refuse: (feature) => void features.add(feature),
    follow(reference) {
      const target = byId.get(reference.attribute('href') ?? '');
      if (!target) throw new Unreadable(`<${reference.name}> refers to nothing in the document.`);
      return target;
    },
  };

  root.passOver(...PASSED_OVER.message);
  if (['true', '1'].includes(root.find('isCorrection')?.text ?? '')) reading.refuse('isCorrection');
  const tradePackage = root.find('tradePackage');
  tradePackage?.passOver(...PASSED_OVER.package);
  const trades = (tradePackage ?? root).all('trade');
  if (!tradePackage && trades.length > 1) reading.refuse('several trades outside a tradePackage');
  const swaps = trades.flatMap((trade) => readTrade(trade, reading));

  for (const { name } of root.unread()) reading.refuse(quoted(name));
  if (features.size > 0) throw new NotCleared([...features].slice(0, MAX_FEATURES_NAMED));
  if (!trades[0] || swaps.length < trades.length)
    throw new Unreadable('The document holds no <trade> with a <swap>.');

  const header = tradePackage ? tradePackage.get('packageHeader') : trades[0].get('tradeHeader');
  const size = tradePackage && header.find('size')?.text;
  if (size !== undefined && Number(size) !== swaps.length) {
    throw new Unreadable(`The package's <size> is ${quoted(size)}, but it holds ${swaps.length} trades.`);
  }
  return { id: idIn(header), swaps };
}
