export * from './fails';
export * from './obligations';
