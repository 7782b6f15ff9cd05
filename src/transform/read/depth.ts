// oxc's parser recurses on the native stack, and an overflow there kills the process. A quick scan
// clears nearly every file. The rest are first parsed in a child process, which is free to die.
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { estimateDepth } from './depth-estimate.js';
import type { Syntax } from './language.js';

/** Below the 4 MB of a worker thread, so that what passes the trial is safe in any caller. */
const TRIAL_STACK_MB = 3.5;

const PARSE = `const { workerData: [parser, lang, code] } = require('node:worker_threads');
require(parser).parseSync('', code, { lang })`;

const TRIAL = `new (require('node:worker_threads').Worker)(${JSON.stringify(PARSE)}, {
  eval: true,
  workerData: [...process.argv.slice(-2), require('node:fs').readFileSync(0, 'utf8')],
  resourceLimits: { stackSizeMb: ${TRIAL_STACK_MB} },
})`;

/** The offset at which `code` gets too deep for the parser, if it does. */
export function overflowsParser(code: string, lang: Syntax): number | undefined {
  const suspect = estimateDepth(code);
  if (suspect === undefined) return undefined;

  const parser = createRequire(import.meta.url).resolve('oxc-parser');
  const { status } = spawnSync(process.execPath, ['-e', TRIAL, parser, lang], {
    input: code,
    stdio: ['pipe', 'ignore', 'ignore'],
    env: { ...process.env, NODE_OPTIONS: '', ELECTRON_RUN_AS_NODE: '1' },
  });
  return status === 0 ? undefined : suspect;
}
