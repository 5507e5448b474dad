export * from './agency';
export * from './applications';
export * from './leaving';
export * from './measures';
export * from './reports';
