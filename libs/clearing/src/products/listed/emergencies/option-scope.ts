import { chunksOf, compareText, type DomainEvent, Optional, type StagePlan } from '@seisan/kernel';
import { instrumentId, Judgement, underlyingId } from '../../../fields';
import { planFor } from '../../../house/define';
import type { WithListed } from '../define';
import { isOption, type Series } from '../terms';

const SERIES_PER_EVENT = 1000;

/** SEC-81(2): "all or part" of the options. */
export class OptionScope extends Judgement {
  @Optional(underlyingId, 'Only the options on it.')
  underlying?: string;

  @Optional(instrumentId, 'Only this series.')
  instrument?: string;
}

export function optionsIn({ listed }: WithListed, { underlying, instrument }: OptionScope): Series[] {
  return [...listed.series.values()].filter(
    (series) =>
      isOption(series) &&
      (underlying ?? series.underlying) === series.underlying &&
      (instrument ?? series.instrument) === series.instrument,
  );
}

export function planInChunks(
  options: readonly Series[],
  eventFor: (instruments: string[]) => DomainEvent,
): StagePlan {
  const instruments = options.map(({ instrument }) => instrument).sort(compareText);
  return planFor(
    chunksOf(instruments, SERIES_PER_EVENT),
    ([first = '']) => first,
    (chunk) => [eventFor(chunk)],
  );
}
