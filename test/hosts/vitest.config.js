export default {
  test: {
    include: ['**/*.test.js'],
    exclude: ['**/node_modules', '**/.tmp'],
    globalSetup: '../support/pack.js',
    // The tests mostly wait for a tool, so they need no core left free for Vitest itself.
    maxWorkers: '100%',
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
};
