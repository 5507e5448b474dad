import { big, type Decimal, is, Optional, OWN_RULE, reject, type Rejection } from '@seisan/kernel';
import { instrumentId } from '../../fields';
import { YEN } from '../books/chart';
import type { HouseState } from '../state';
import { openPayment } from './open-instructions';
import {
  assetOf,
  DIRECTIONS,
  type Instruction,
  isPayment,
  SECURITIES_DIRECTIONS,
  signedAmount,
} from './state';

/** What the settlement bank or the depository says has moved. Each part that is given is checked. */
export class Advice {
  @Optional(is.oneOf([...DIRECTIONS, ...SECURITIES_DIRECTIONS]), 'What the participant did.')
  direction?: Instruction['direction'];

  @Optional(is.unsignedDecimal, 'The payment less any prefunding, or what a gross delivery is made against.')
  amount?: Decimal;

  @Optional(is.matching(/^[A-Z]{3}$/, 'a currency code', YEN))
  currency?: string;

  @Optional(instrumentId, "The issue's id or its ISIN.")
  instrument?: string;

  @Optional(is.count, 'The quantity that had moved before this part.')
  settledBefore?: number;
}

const ADVISED = ['direction', 'currency', 'amount', 'instrument', 'settledBefore'] as const;

type Terms = Partial<Record<keyof Advice, string | number>>;

function asInstructed(state: HouseState, instruction: Instruction, named: string | undefined): Terms {
  const payment = isPayment(instruction) ? instruction : openPayment(state, instruction.against)?.instruction;
  const money = payment
    ? { amount: big(signedAmount(payment)).abs().toFixed(), currency: assetOf(payment) }
    : { amount: '0', currency: YEN };
  if (isPayment(instruction)) return { direction: instruction.direction, ...money };
  const { direction, instrument, settledQuantity: settledBefore = 0 } = instruction;
  const isin = state.securities.get(instrument)?.isin;
  return {
    direction,
    ...money,
    instrument: isin !== undefined && named === isin ? isin : instrument,
    settledBefore,
  };
}

export function refuseUnlessAsInstructed(
  state: HouseState,
  instruction: Instruction,
  advice: Advice,
): Rejection | undefined {
  if (ADVISED.every((name) => advice[name] === undefined)) return undefined;
  const instructed = asInstructed(state, instruction, advice.instrument);
  const advised: Terms = { ...advice, amount: advice.amount && big(advice.amount).toFixed() };
  const field = ADVISED.find((name) => advised[name] !== undefined && advised[name] !== instructed[name]);
  if (!field) return undefined;
  const detail = `${instruction.id} has ${field} ${instructed[field] ?? 'none'}, not ${advised[field]}.`;
  return reject('not-as-instructed', OWN_RULE, detail, {
    field,
    instructed: instructed[field],
    advised: advised[field],
  });
}
