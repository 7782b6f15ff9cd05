export default {
  test: {
    include: ['*.test.js'],
    globalSetup: '../support/pack.js',
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
};
