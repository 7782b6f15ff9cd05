export default {
  test: {
    include: ['test/**/*.test.js'],
    exclude: ['test/hosts', '**/node_modules', '**/.tmp'],
    globalSetup: 'test/support/pack.js',
    testTimeout: 60_000,
  },
};
