// `--require` runs again in the thread that `module.register` starts. That thread needs no hook, and
// in Node 22 and 24 it cannot `require` an ES module.
import threads = require('node:worker_threads');
import requireEsm = require('../support/require-esm.cjs');

if (threads.isMainThread || threads.parentPort) requireEsm(require.resolve('./register.js'));
