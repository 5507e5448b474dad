const DAY_MS = 86_400_000;
const HOLIDAYS = ['2025-04-29', '2025-05-05', '2025-05-06'];

export const daysAfter = (date: string, days: number) =>
  new Date(Date.parse(date) + days * DAY_MS).toISOString().slice(0, 10);

/** The model's own, good for April and May 2025. */
export class Calendar {
  today = '2025-04-01';
  readonly closures = new Set<string>();

  isOpen(date: string) {
    return new Date(date).getUTCDay() % 6 !== 0 && !HOLIDAYS.includes(date) && !this.closures.has(date);
  }

  /** With no days, the date itself if it is open, and otherwise the next that is. */
  after(days: number, date = this.today): string {
    if (days === 0 && this.isOpen(date)) return date;
    const next = daysAfter(date, 1);
    return this.after(this.isOpen(next) ? Math.max(days - 1, 0) : days, next);
  }
}
