export default {
  test: {
    include: ['test/**/*.test.js'],
    exclude: ['test/hosts', 'test/windows', '**/node_modules', '**/.tmp'],
    globalSetup: 'test/support/pack.js',
    // By default Vitest leaves a core free, which on two cores means one file at a time.
    maxWorkers: '100%',
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
};
