import { big, type Decimal, decimal, type IsoDate, type Roll } from '@seisan/kernel';
import { Unreadable } from '../unreadable';
import { type Element, quoted } from '../xml';
import { type ClearedSwap, dateIn, numberIn, type Reading } from './reading';
import { StreamCheck } from './stream-check';

export interface Stream {
  /** The ids that the document gives each side: its account's if it names one, else its party's. */
  readonly payer: readonly string[];
  readonly receiver: readonly string[];
  readonly currency: string;
  readonly notional: Decimal;
  readonly start: IsoDate;
  readonly end: IsoDate;
  /** Percent. Absent on a floating stream. */
  readonly fixedRate?: Decimal;
  /** Percent. */
  readonly spread?: Decimal;
  readonly frequency: string;
  readonly paymentLagDays: number;
  readonly roll?: Roll;
  readonly notionalSteps: readonly { readonly date: IsoDate; readonly notional: Decimal }[];
}

const percentIn = (element: Element): Decimal => decimal(big(numberIn(element)).times(100));

function sideOf(stream: Element, role: 'payer' | 'receiver', reading: Reading): string[] {
  const party = reading.follow(stream.get(`${role}PartyReference`));
  const account = stream.find(`${role}AccountReference`);
  const ids = account ? reading.follow(account).all('accountId') : party.all('partyId');
  if (ids.length === 0) throw new Unreadable(`The ${role} of a <swapStream> has no partyId or accountId.`);
  return ids.map(({ text }) => text);
}

/** Undefined if it is of a form that cannot even be described; that has then been refused. */
export function readStream(stream: Element, reading: Reading): Stream | undefined {
  const dates = stream.get('calculationPeriodDates');
  const amount = stream.get('calculationPeriodAmount');
  const calculation = amount.find('calculation');
  const steps = calculation?.find('notionalSchedule')?.get('notionalStepSchedule');
  const [effective, termination] = [dates.find('effectiveDate'), dates.find('terminationDate')];
  if (!calculation || !steps || !effective || !termination) {
    const odd = [dates, amount]
      .flatMap((part) => part.descendants())
      .filter(({ name }) => /^(relative|knownAmount|fxLinked)/.test(name));
    if (odd.length === 0) throw new Unreadable('A <swapStream> lacks its dates or its notional.');
    for (const { name } of odd) reading.refuse(quoted(name));
    return undefined;
  }

  const currency = steps.get('currency').text;
  if (!Object.hasOwn(reading.cleared, currency)) {
    reading.refuse(`currency ${quoted(currency)} (cleared: ${Object.keys(reading.cleared).join(' or ')})`);
    return undefined;
  }
  const [start, end] = [dateIn(effective.get('unadjustedDate')), dateIn(termination.get('unadjustedDate'))];
  for (const date of [effective, termination]) date.passOver('adjustedDate');

  const check = new StreamCheck(reading, reading.cleared[currency] as ClearedSwap, start, end);
  check.calculation(calculation);
  check.periods(dates);
  const paymentLagDays = check.payments(stream.get('paymentDates'));
  const resets = stream.find('resetDates');
  if (resets) check.resets(resets);

  // A stream that is neither fixed nor floating, such as an inflation leg, is left unread and so refused.
  const floats = calculation.find('floatingRateCalculation');
  const spread = floats?.find('spreadSchedule')?.get('initialValue');
  const rate = floats ? undefined : calculation.find('fixedRateSchedule')?.get('initialValue');
  if (!floats && !rate) reading.refuse('a swapStream that is neither fixed nor floating');
  return {
    payer: sideOf(stream, 'payer', reading),
    receiver: sideOf(stream, 'receiver', reading),
    currency,
    notional: numberIn(steps.get('initialValue')),
    start,
    end,
    fixedRate: rate && percentIn(rate),
    spread: spread && percentIn(spread),
    frequency: check.frequency.name,
    paymentLagDays,
    roll: check.roll,
    notionalSteps: steps
      .all('step')
      .map((step) => ({ date: dateIn(step.get('stepDate')), notional: numberIn(step.get('stepValue')) })),
  };
}
