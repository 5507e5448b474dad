import {
  type CalendarDifference,
  Holiday,
  type HolidayOutcome,
  MAX_HOLIDAYS_PER_COMMAND,
} from '@seisan/clearing';
import { readHolidays, Unreadable } from '@seisan/formats';
import { is } from '@seisan/kernel';
import type { LedgerAccess } from '../ledger';
import type { FileOptions } from '../options';
import { checkedRow } from '../checked-row';

function describe({ date, name, open }: CalendarDifference): string {
  return `${date}${name === undefined ? '' : ` (${name})`} is ${open ? 'not ' : ''}a holiday`;
}

/** Returns its report, a line at a time. */
export async function importHolidays(
  ledger: LedgerAccess,
  bytes: Buffer,
  { dryRun }: FileOptions = {},
): Promise<string[]> {
  const type = is.objectOf(Holiday);
  const holidays = readHolidays(bytes).map(({ line, ...holiday }) => checkedRow(type, line, holiday));
  if (holidays.length === 0 || holidays.length > MAX_HOLIDAYS_PER_COMMAND) {
    throw new Unreadable(
      `The file has ${holidays.length} holidays, and must have 1 to ${MAX_HOLIDAYS_PER_COMMAND}.`,
    );
  }
  const { events } = await ledger.send('record-holidays', { holidays }, { dryRun });
  const { years, changed, tooLate } = events[0]?.data as HolidayOutcome;
  return [
    `Read ${holidays.length} holidays, from ${Math.min(...years)} to ${Math.max(...years)}.`,
    ...changed.map((day) => `${describe(day)}: the day is now ${day.open ? 'open' : 'closed'}.`),
    ...tooLate.map(
      (day) =>
        `${describe(day)}, but it is not after the open day and stays ${day.open ? 'closed' : 'open'}.`,
    ),
    ...(changed.length + tooLate.length === 0 ? ["The ledger's calendar agrees with them all."] : []),
  ];
}
