export default {
  test: {
    include: ['**/*.test.js'],
    exclude: ['**/node_modules', '**/.tmp'],
    globalSetup: '../support/pack.js',
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
};
