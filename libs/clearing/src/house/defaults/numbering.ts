import type { HouseState } from '../state';

/** `AU-ALPHA-2` is the second auction in the default of ALPHA. `JGB` counts those of OTC JGBs, and `TU` its tear-ups. */
export function nextId({ defaults }: HouseState, prefix: 'AU' | 'JGB' | 'TU', defaulter: string): string {
  const stem = `${prefix}-${defaulter}`;
  return `${stem}-${(defaults.numbered.get(stem) ?? 0) + 1}`;
}

/** For the `evolve` of the event that gives an id out. */
export function keepNumber({ defaults }: HouseState, id: string): void {
  const dash = id.lastIndexOf('-');
  defaults.numbered.set(id.slice(0, dash), Number(id.slice(dash + 1)));
}
