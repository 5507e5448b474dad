export { type Block, tradesInBlock, TradesNovated } from './blocks/block';
export * from './blocks/novate-trades';
export * from './close-day';
export * from './correct-trade';
export { novateTrade } from './novate-trade';
export * from './passing-time';
export { runTimetabledMargin, TimetabledMarginBegun } from './timetable/margin-runs';
export { reportTimetable } from './timetable/timetable';
export * from './confirm-settlements';
