export { type Announce, type Announcement, DurableEvent, WriterLoaded } from './announcements';
export * from './request';
export * from './sequencer';
export { WriterAlreadyRunning } from './writer-index';
export { type SequencerOptions, warmUp } from './writer-parts';
