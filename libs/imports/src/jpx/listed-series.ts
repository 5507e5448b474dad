import type { Series } from '@seisan/clearing';
import type { JpxPrice } from '@seisan/formats';
import { type Decimal, type IsoDate, roundHalfUp } from '@seisan/kernel';

/** JPX puts a letter after the strike of a series that it has adjusted. */
export const ADJUSTED = /_[\d.]+[A-Z]$/;

export const nameOf = ({ issueName, instrument }: Series): string => issueName ?? instrument;

const termsKey = (underlying: string, { right, lastTradingDay, strike = '0' }: JpxPrice | Series): string =>
  [underlying, right, lastTradingDay, roundHalfUp(strike).toFixed()].join(' ');

/** The share, the last trading day and the letter, which are the same for all the series that were adjusted alike. */
const adjustmentIn = (name: string): string => name.slice(4).replace(/_[\d.]+(?=[A-Z]$)/, ' ');

/** Finds the series that a row of JPX's file is for. A series' name can change, and another can then be given it. */
export class ListedSeries {
  private readonly byCode = new Map<string, Series>();
  private readonly byName = new Map<string, Series>();
  private readonly byTerms = new Map<string, Series>();
  private readonly adjustedLots = new Map<string, Decimal>();
  private readonly codesInFile: ReadonlySet<string | undefined>;
  private readonly ids: ReadonlySet<string>;

  constructor(listed: readonly Series[], rows: readonly JpxPrice[], date: IsoDate) {
    this.ids = new Set(listed.map(({ instrument }) => instrument));
    this.codesInFile = new Set(rows.flatMap(({ code }) => code ?? []));
    const inFile = new Set(rows.map(({ instrument }) => instrument));
    // JPX uses a code again once its series has stopped trading.
    for (const series of listed.filter(({ lastTradingDay }) => lastTradingDay >= date)) {
      const { issueCode, strike } = series;
      const name = nameOf(series);
      if (issueCode !== undefined) this.byCode.set(issueCode, series);
      this.byName.set(name, series);
      if (ADJUSTED.test(name)) this.adjustedLots.set(adjustmentIn(name), series.multiplier);
      // One that was listed without its code is known, after a split, by the terms that the split gave it.
      const isAdjusted = strike !== undefined && Number(name.split('_').at(-1)) !== Number(strike);
      if (issueCode === undefined && (isAdjusted || !inFile.has(name)))
        this.byTerms.set(termsKey(series.underlying, series), series);
    }
  }

  seriesIn(row: JpxPrice): Series | undefined {
    const coded = this.byCode.get(row.code ?? '');
    const [prefix, product] = row.instrument.split('_');
    if (coded && nameOf(coded).startsWith(`${prefix ?? ''}_${product ?? ''}_`) && this.isFollowed(coded, row))
      return coded;

    const named = this.byName.get(row.instrument);
    const isSplitSince =
      named?.kind === 'securities-option' &&
      row.strike !== undefined &&
      Number(named.strike) !== Number(row.strike);
    // If its own code is on another row, that row is the series, and this one has only taken its name.
    if (named && !isSplitSince && !this.codesInFile.has(named.issueCode)) return named;
    return ADJUSTED.test(row.instrument) ? this.byTerms.get(termsKey(row.product, row)) : undefined;
  }

  /** JPX goes on adding strikes to an adjusted month. Their lot is that of the series that were there before. */
  lotOf({ instrument }: JpxPrice): Decimal | undefined {
    return ADJUSTED.test(instrument) ? this.adjustedLots.get(adjustmentIn(instrument)) : undefined;
  }

  /** An id is for good, so a new series whose name an adjusted one once had goes by its name and its code. */
  idFor({ instrument, code }: JpxPrice): string | undefined {
    if (!this.ids.has(instrument)) return instrument;
    return code === undefined ? undefined : `${instrument}_${code}`;
  }

  /** JPX renames only to mark an adjustment. A code under any other new name has passed to another series. */
  private isFollowed(series: Series, row: JpxPrice): boolean {
    return nameOf(series) === row.instrument || ADJUSTED.test(row.instrument);
  }
}
