export default {
  test: {
    include: ['test/*.test.js'],
    globalSetup: 'test/support/pack.js',
    testTimeout: 60_000,
  },
};
