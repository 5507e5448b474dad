export * from './close-day';
export { novateTrade } from './novate-trade';
export * from './passing-time';
export { runTimetabledMargin, TimetabledMarginBegun } from './timetable/margin-runs';
export { reportTimetable } from './timetable/timetable';
