const { availableParallelism } = require('node:os');
const { jsc } = require('./scripts/swc-settings');

/** @type {import('jest').Config} */
module.exports = {
  roots: ['apps', 'libs', 'test'],
  testRegex: '\\.spec\\.ts$',
  testEnvironment: '<rootDir>/test/support/environment.js',
  // Only there to end a test that hangs, so it allows for a machine that is very busy.
  testTimeout: 300_000,
  // Many tests wait on servers and child processes, so a worker for every core still leaves room.
  maxWorkers: Math.min(availableParallelism(), 4),
  workerIdleMemoryLimit: '1GB',
  // On a busy machine a worker that holds nothing open can still need more than Jest's half a second to exit.
  workerGracefulExitTimeout: 10_000,
  transform: { '\\.ts$': ['@swc/jest', { jsc }] },
  coverageProvider: 'v8',
  collectCoverageFrom: ['{apps,libs}/**/*.ts', '!apps/console/**', '!**/*.d.ts'],
  coverageReporters: ['json-summary', 'html'],
  moduleNameMapper: {
    // Worker threads run outside Jest, so they load the build.
    '^\\./append\\.worker$': '<rootDir>/dist/libs/journal/src/append.worker.js',
    '^\\./file-reader\\.worker$': '<rootDir>/dist/apps/api/src/imports/file-reader.worker.js',
    '^\\./composer\\.worker$': '<rootDir>/dist/apps/api/src/messages/composer.worker.js',
    '^\\./(verification\\.worker)$': '<rootDir>/dist/apps/api/src/audit/$1.js',
    '^\\./(.*\\.worker)$': '<rootDir>/dist/libs/read-models/src/threads/$1.js',
    '^@test/(.*)$': '<rootDir>/test/support/$1',
    '^@seisan/api$': '<rootDir>/apps/api/src',
    '^@seisan/(.*)$': '<rootDir>/libs/$1/src',
  },
};
