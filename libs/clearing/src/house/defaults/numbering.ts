import type { ClearingState } from '../../state';

/** `AU-ALPHA-2` is the second auction in the default of ALPHA. `JGB` counts those of OTC JGBs, and `TU` its tear-ups. */
export function nextId({ closeOuts }: ClearingState, prefix: 'AU' | 'JGB' | 'TU', defaulter: string): string {
  const stem = `${prefix}-${defaulter}`;
  return `${stem}-${(closeOuts.numbered.get(stem) ?? 0) + 1}`;
}

/** For the `evolve` of the event that gives an id out. */
export function keepNumber({ closeOuts }: ClearingState, id: string): void {
  const dash = id.lastIndexOf('-');
  closeOuts.numbered.set(id.slice(0, dash), Number(id.slice(dash + 1)));
}
