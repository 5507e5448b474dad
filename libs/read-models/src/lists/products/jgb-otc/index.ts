export * from './close-outs';
export * from './trades';
