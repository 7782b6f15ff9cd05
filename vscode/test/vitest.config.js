export default {
  test: {
    include: ['*.test.js'],
    globalSetup: '../../test/support/pack.js',
    testTimeout: 300_000,
    hookTimeout: 300_000,
    expect: { poll: { timeout: 120_000, interval: 250 } },
  },
};
