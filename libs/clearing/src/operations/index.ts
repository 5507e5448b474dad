export * from './close-day';
export * from './novate-trade';
export * from './passing-time';
export { runTimetabledMargin, TimetabledMarginBegun } from './timetable/margin-runs';
export { reportTimetable } from './timetable/timetable';
