import type { Rewrites } from '@seisan/formats';

/** A series whose exchange calls it by another name than its id. */
export interface Renamed {
  readonly instrument: string;
  readonly issueName: string;
}

/** The exchange's files go by its names. One that is also an adjusted series' id could mean either of two series. */
export function idsOf(renamed: readonly Renamed[]): NonNullable<Rewrites[string]> {
  const byName = new Map(renamed.map(({ issueName, instrument }) => [issueName, instrument]));
  const byId = new Map(renamed.map(({ issueName, instrument }) => [instrument, issueName]));
  return (text, row) => {
    const [id, adjustedName] = [byName.get(text), byId.get(text)];
    if (id === undefined || id === text || adjustedName === undefined) return id ?? text;
    return row.refuse(
      'instrument',
      `ambiguous: write ${adjustedName} for the adjusted series, or ${id} for the new one`,
    );
  };
}
