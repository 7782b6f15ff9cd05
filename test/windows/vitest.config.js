export default {
  test: {
    include: ['*.test.js'],
    globalSetup: ['../support/pack.js', 'set-up-wine.js'],
    maxWorkers: '100%',
    testTimeout: 300_000,
    expect: { poll: { timeout: 120_000, interval: 200 } },
  },
};
