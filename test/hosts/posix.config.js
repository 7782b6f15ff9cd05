// The tests here that need POSIX or are slow, but need no host. `npm run test:posix` runs them.
import config from './vitest.config.js';

export default {
  test: {
    ...config.test,
    include: [
      'cli/{expand,interrupt,run,usage}.test.js',
      'mirror/{deliver,git,links,trash,update}.test.js',
      'transform/{limits,transfers}.test.js',
    ],
  },
};
