import {
  big,
  decimal,
  type DomainEvent,
  Field,
  is,
  malformed,
  reject,
  Rejection,
  sumOf,
} from '@seisan/kernel';
import { defineEvent } from '../define';
import { securityQuantity } from '../securities/terms';
import type { HouseState } from '../state';
import { type Instruction, isPayment, quantityLeft } from './state';

export class Certificates {
  @Field(securityQuantity, 'The face value of each.')
  denomination!: number;

  @Field(is.integer(1, 1_000_000))
  count!: number;
}

export const CertificatesDelivered = defineEvent<{
  instruction: string;
  participant: string;
  certificates: readonly Certificates[];
}>({
  type: 'CertificatesDelivered',
  summary: 'A certificated bond was delivered in these denominations.',
  subjects: ({ instruction, participant }) => [`instruction:${instruction}`, `participant:${participant}`],
});

/**
 * SEC-58 leaves the mix of denominations to the clearing house. Each must go into the trading unit, and together they
 * must make whole units, so that they can be passed on to any receiver.
 */
export function checkCertificates(
  { securities }: HouseState,
  instruction: Instruction,
  part: number | undefined,
  certificates: readonly Certificates[] | undefined,
): DomainEvent[] | Rejection {
  const security =
    instruction.direction === 'deliver' && instruction.kind !== 'gross' && instruction.kind !== 'dvp'
      ? securities.get(instruction.instrument)
      : undefined;
  if (isPayment(instruction) || !security?.certificated) {
    const message = 'is for the delivery of a certificated bond';
    return certificates ? malformed([{ field: 'certificates', message }]) : [];
  }
  const { instrument, tradingUnit = 1 } = security;
  const refuse = (detail: string): Rejection =>
    reject('certificates-do-not-fit', 'SEC-58', detail, { instrument, tradingUnit });
  const quantity = part ?? quantityLeft(instruction);
  if (quantity % tradingUnit !== 0 && quantity !== quantityLeft(instruction))
    return refuse(`Certificates of ${instrument} are delivered in whole units of ${tradingUnit}.`);
  if (!certificates) return [];

  const total = sumOf(certificates.map(({ denomination, count }) => big(denomination).times(count)));
  if (!total.eq(quantity)) return refuse(`The certificates come to ${decimal(total)}, not ${quantity}.`);
  const unit = security.tradingUnit;
  const misfit = certificates.find(({ denomination }) => unit !== undefined && unit % denomination !== 0);
  if (misfit) return refuse(`Certificates of ${misfit.denomination} do not make a unit of ${tradingUnit}.`);
  return [
    CertificatesDelivered({
      instruction: instruction.id,
      participant: instruction.participant,
      certificates,
    }),
  ];
}
