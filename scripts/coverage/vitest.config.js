import config from '../../vitest.config.js';
import { plugin } from './instrument.js';

export default {
  plugins: [plugin],
  test: { ...config.test, setupFiles: 'scripts/coverage/save-counts.js', testTimeout: 180_000 },
};
