import { type Decimal, Field, is, OWN_RULE, type TimeOfDay } from '@seisan/kernel';
import { defineParameter } from '../../house/parameters/parameter';
import { type Service, SERVICES } from '../../house/services';

export const runTimetable = defineParameter({
  name: 'run-timetable',
  summary: 'Whether the ledger runs intraday margin, emergency margin and the close by itself',
  rule: OWN_RULE,
  source: 'seisan',
  type: is.flag,
  initial: false,
});

class Timetable {
  @Field(is.listOf(is.timeOfDay, 0, 24), 'When intraday margin is run.') intradayMargin!: TimeOfDay[];
  @Field(is.timeOfDay, 'When the day is closed.') close!: TimeOfDay;

  @Field(is.timeOfDay, 'A day still open after this raises an alert, with or without `run-timetable`.')
  closeOverdue!: TimeOfDay;

  @Field(
    is.integer(0, 3600),
    'A close that has waited for prices starts once none has come for this long, so that a file is taken whole.',
  )
  quietSeconds!: number;
}

export const timetable = defineParameter<Timetable>({
  name: 'timetable',
  summary: 'The times at which a business day is margined and closed',
  rule: OWN_RULE,
  source: 'seisan',
  type: is.objectOf(Timetable),
  initial: { intradayMargin: ['11:00'], close: '19:30', closeOverdue: '22:00', quietSeconds: 10 },
});

const percent = is.decimalBetween('0.01', '100');

class EmergencyTrigger {
  @Field(is.timeOfDay, 'A move before this is acted on then.') from!: TimeOfDay;
  @Field(is.timeOfDay, 'A move after this is left to the close.') until!: TimeOfDay;
  @Field(percent, "The move, either way, in an underlying or a future's price.") percent!: Decimal;

  @Field(
    is.dictionaryOf(is.oneOf(SERVICES), percent, SERVICES.length),
    'In its place, for the futures of a service.',
  )
  byService!: Partial<Record<Service, Decimal>>;
}

export const emergencyTrigger = defineParameter<EmergencyTrigger>({
  name: 'emergency-margin-trigger',
  summary: 'The move in intraday prices at which the timetable runs margin at once',
  rule: 'SEC-73-34',
  source: 'seisan',
  type: is.objectOf(EmergencyTrigger),
  initial: { from: '08:45', until: '15:45', percent: '5', byService: { 'jgb-futures': '1' } },
});
