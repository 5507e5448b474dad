import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { type JpxPrice, readJpxPrices } from '@seisan/formats';
import { dateImpliedBy, importHistory, importJpxPrices } from '@seisan/imports';
import { addBusinessDays, compareText, type IsoDate, known } from '@seisan/kernel';
import { readImportFile } from '../imports/import-file';
import type { Market } from './market';

const UNDERLYING = 'NK225';

/** The put is struck about this far below the first day's close. */
const MONEYNESS = 0.96;

/** The first unbroken run of business days among files named with a date, as JPX names them. */
function filesByDay(directory: string): Map<IsoDate, string> {
  if (!existsSync(directory)) throw new Error(`There is no directory ${directory}.`);
  const dated = new Map<IsoDate, string>();
  for (const name of readdirSync(directory).filter((each) => /\.csv$/i.test(each))) {
    const path = join(directory, name);
    const inName = /(20\d\d)-?(\d\d)-?(\d\d)/.exec(name)?.slice(1).join('-');
    const date = inName ?? dateImpliedBy(readJpxPrices(readImportFile(path)));
    if (date !== undefined) dated.set(date, path);
  }
  const run = new Map<IsoDate, string>();
  let day = [...dated.keys()].sort()[0];
  for (; day !== undefined && dated.has(day); day = addBusinessDays(day, 1))
    run.set(day, known(dated.get(day), day));
  return run;
}

function seriesToTrade(rows: readonly JpxPrice[], lastDay: IsoDate): Pick<Market, 'future' | 'put'> {
  const lasting = rows
    .filter(({ product, lastTradingDay = '' }) => product === '225' && lastTradingDay >= lastDay)
    .sort((a, b) => compareText(a.lastTradingDay ?? '', b.lastTradingDay ?? ''));
  const future = lasting.find(({ style }) => style === 'future');
  const distance = ({ strike }: JpxPrice): number =>
    Math.abs(Number(strike) - Number(future?.price) * MONEYNESS);
  const [put] = lasting
    .filter(({ right, lastTradingDay }) => right === 'put' && lastTradingDay === future?.lastTradingDay)
    .sort((a, b) => distance(a) - distance(b));
  if (!future || !put)
    throw new Error(`The first file has no Nikkei 225 future and put that last to ${lastDay}.`);
  return { future: future.instrument, put: put.instrument };
}

/** `historyFile` holds the Nikkei 225's closes. Without it, margin falls back on the scan range. */
export function publishedMarket(directory: string, historyFile: string | undefined): Market {
  const files = filesByDay(directory);
  const days = [...files.keys()];
  const [first, last] = [days[0], days.at(-1)];
  if (first === undefined || last === undefined)
    throw new Error(`${directory} holds no JPX settlement price file.`);
  const read = (date: IsoDate): Buffer => readImportFile(known(files.get(date), date));
  const history = historyFile === undefined ? undefined : readImportFile(historyFile);
  return {
    description: `JPX's published prices, ${first} to ${last}`,
    calmDays: [],
    days,
    underlying: UNDERLYING,
    ...seriesToTrade(readJpxPrices(read(first)), last),
    otherBusiness: [],
    async open(client) {
      if (history) await importHistory(client, history, { underlying: UNDERLYING });
    },
    async recordPrices(client, date) {
      await importJpxPrices(client, read(date), { date, list: true, products: '225' });
    },
  };
}
