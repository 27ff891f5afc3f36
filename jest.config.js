export default {
  roots: ['test', 'lib'],
  testMatch: ['**/test/**/*.test.ts'],
  transform: {
    '\\.ts$': [
      '@swc/jest',
      { jsc: { target: 'es2023', parser: { syntax: 'typescript' } }, module: { type: 'commonjs' } },
    ],
  },
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' },
  setupFilesAfterEnv: ['<rootDir>/test/support/matchers.ts'],
  // Jest's sandbox makes each read of a global hundreds of times slower, which numerical loops cannot bear.
  sandboxInjectedGlobals: ['Math', 'Number', 'Float64Array', 'Int32Array', 'Array', 'Object'],
  testTimeout: 120_000,
  maxWorkers: '100%',
  collectCoverageFrom: ['lib/**/*.ts'],
  coverageProvider: 'v8',
  coverageReporters: ['text-summary', 'json-summary', 'html'],
  coverageThreshold: { global: { lines: 90 } },
};
