import type { Series } from '@seisan/clearing';
import type { JpxPrice } from '@seisan/formats';
import { big, entryOf, type IsoDate, isRejection, OWN_RULE, reject, roundHalfUp } from '@seisan/kernel';
import type { LedgerAccess, Order } from '../ledger';
import { nameOf } from './listed-series';

export interface Priced {
  readonly row: JpxPrice;
  readonly series: Series;
}

/** A strike that is out by less was only rounded otherwise. */
const hasOtherStrike = ({ row, series }: Priced): boolean =>
  big(series.strike ?? 0)
    .minus(row.strike ?? series.strike ?? 0)
    .abs()
    .gte(1);

/** By share: the series that the file shows JPX to have adjusted, and the ledger has not. */
function unadjustedIn(found: readonly Priced[]): Map<string, Priced[]> {
  const byShare = new Map<string, Priced[]>();
  for (const each of found.filter(({ series }) => series.kind === 'securities-option').filter(hasOtherStrike))
    entryOf(byShare, each.series.underlying, () => []).push(each);
  return byShare;
}

interface Ratio {
  readonly sharesBefore: number;
  readonly sharesAfter: number;
}

/** Shares are split or merged so many for one, or three for two. Any other change of strike has another cause. */
function splitShownBy(adjusted: readonly Priced[]): Ratio | undefined {
  const total = (strikeOf: (each: Priced) => string | undefined): number =>
    adjusted.reduce((sum, each) => sum + Number(strikeOf(each)), 0);
  const times = total(({ series }) => series.strike) / total(({ row }) => row.strike);
  const candidates = [
    [1, Math.round(times)],
    [Math.round(1 / times), 1],
    [2, 3],
  ];
  return candidates
    .map(([sharesBefore = 0, sharesAfter = 0]) => ({ sharesBefore, sharesAfter }))
    .filter(
      ({ sharesBefore, sharesAfter }) =>
        Math.min(sharesBefore, sharesAfter) >= 1 && sharesBefore !== sharesAfter,
    )
    .find(({ sharesBefore, sharesAfter }) =>
      adjusted.every(({ row, series }) =>
        roundHalfUp(
          big(series.strike ?? 0)
            .times(sharesBefore)
            .div(sharesAfter),
        ).eq(row.strike ?? 0),
      ),
    );
}

/** Only a series that JPX has just renamed can have been split: otherwise the file is from before a split that the ledger has. */
const areRenamed = (adjusted: readonly Priced[]): boolean =>
  adjusted.every(({ row, series }) => row.instrument !== nameOf(series));

/** Returns a line for the report, and whether the ledger took the split. Only an operator's token may apply one. */
async function applySplit(
  ledger: LedgerAccess,
  underlying: string,
  ratio: Ratio,
  date: IsoDate,
): Promise<[string, boolean]> {
  const split = `${ratio.sharesAfter} for ${ratio.sharesBefore}`;
  const why = {
    reason: `JPX has adjusted the strikes for a split of ${split}.`,
    reference: `JPX settlement prices of ${date}`,
  };
  try {
    await ledger.send('apply-split', { underlying, ...ratio, ...why });
    return [
      `Applied a split of ${underlying}, ${split}, which the file shows and nobody had announced.`,
      true,
    ];
  } catch (error) {
    if (!isRejection(error)) throw error;
    return [`The split of ${underlying}, ${split}, was not applied: ${error.data.detail}`, false];
  }
}

/** What an operator must do before the file can price a share's series. */
function adviceOn(underlying: string, adjusted: readonly Priced[]): string {
  const lead = `Did not price ${adjusted.length} series on ${underlying}, whose strikes differ from the ledger's.`;
  if (!areRenamed(adjusted)) return `${lead} The file does not show the split that the ledger has applied.`;
  const ratio = splitShownBy(adjusted);
  return ratio
    ? `${lead} They fit a split of ${ratio.sharesAfter} for ${ratio.sharesBefore}: send apply-split, or import with --list, as an operator.`
    : `${lead} They fit no split: give the shares now in a lot, from JPX's notice, as --shares-per-lot ${underlying}=N.`;
}

/** The order that brings a series' name and terms into line with its row, if they are not. */
function revisionOf({ row, series }: Priced, multiplier?: string): Order | undefined {
  if (row.instrument === nameOf(series)) return undefined;
  const { instrument: issueName, code: issueCode, strike, lastTradingDay } = row;
  const body = { instrument: series.instrument, issueName, issueCode, strike, lastTradingDay, multiplier };
  return { command: 'rename-series', body };
}

interface Terms {
  readonly date: IsoDate;
  /** Whether a split that the file shows may be applied. */
  readonly mayAdjust: boolean;
  readonly sharesPerLot?: string;
  readonly dryRun?: boolean;
}

/** Brings the ledger's series into line with the file's. Those that cannot be are not to be priced from it. */
export async function followAdjustments(
  ledger: LedgerAccess,
  found: readonly Priced[],
  { date, mayAdjust, sharesPerLot, dryRun }: Terms,
): Promise<{ unpriced: Priced[]; remarks: string[] }> {
  const stated = new Map(
    sharesPerLot?.split(',').map((pair) => [pair.slice(0, 4).toUpperCase(), pair.slice(5)]),
  );
  const multipliers = new Map<Priced, string>();
  const [unpriced, remarks]: [Priced[], string[]] = [[], []];
  for (const [underlying, adjusted] of unadjustedIn(found)) {
    const [shares, ratio] = areRenamed(adjusted) ? [stated.get(underlying), splitShownBy(adjusted)] : [];
    if (shares !== undefined) {
      for (const each of adjusted) multipliers.set(each, shares);
      continue;
    }
    const [remark, isApplied] =
      ratio && mayAdjust && !dryRun ? await applySplit(ledger, underlying, ratio, date) : [];
    if (remark !== undefined) remarks.push(remark);
    if (isApplied) continue;
    unpriced.push(...adjusted);
    remarks.push(adviceOn(underlying, adjusted));
  }

  const left = new Set(unpriced);
  const orders = found
    .filter((each) => !left.has(each))
    .flatMap((each) => revisionOf(each, multipliers.get(each)) ?? []);
  const refusal = (await ledger.sendAll(orders, { dryRun })).find(({ ok }) => !ok);
  if (refusal) throw reject('import-stopped', OWN_RULE, `${refusal.detail ?? ''} No price was recorded.`);
  if (orders.length > 0)
    remarks.push(`Followed ${orders.length} series to their new names. Their ids stay as they were.`);
  return { unpriced, remarks };
}
