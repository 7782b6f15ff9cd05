// oxc's parser kills the process if it overflows its stack, or the buffer of its fast transfer.
// Nearly every file is cleared at once. The rest are first parsed in a child process, which is free to die.
import { createRequire } from 'node:module';
import { offsetsOf } from '../../core/syntax/walk.js';
import { estimateDepth } from './depth-estimate.js';
import type { Syntax } from './language.js';

/** Below the 4 MB of a worker thread, so that what passes the trial is safe in any caller. */
const TRIAL_STACK_MB = 3.5;

const BUFFER_BYTES = 2 ** 31;
/** The densest code takes about 90. */
const BYTES_PER_CHARACTER = 256;
/** Each import declaration reserves about 96 for every name that the file imports. */
const BYTES_PER_RESERVED_NAME = 128;

const PARSE = `const { workerData: [parser, options, code] } = require('node:worker_threads');
require(parser).parseSync('', code, JSON.parse(options))`;

const TRIAL = `new (require('node:worker_threads').Worker)(${JSON.stringify(PARSE)}, {
  eval: true,
  workerData: [...process.argv.slice(-2), require('node:fs').readFileSync(0, 'utf8')],
  resourceLimits: { stackSizeMb: ${TRIAL_STACK_MB} },
})`;

/** The offset at which `code` gets too deep for the parser, if it does. */
export function overflowsStack(code: string, lang: Syntax): number | undefined {
  const suspect = estimateDepth(code);
  return suspect === undefined || survivesTrial(code, { lang }) ? undefined : suspect;
}

export function fitsRawTransfer(code: string, lang: Syntax): boolean {
  const fits = (declarations: number, names: number): boolean =>
    code.length * BYTES_PER_CHARACTER + declarations * names * BYTES_PER_RESERVED_NAME <
    BUFFER_BYTES;
  // No declaration is shorter than `import''`, and a name needs a character beside it.
  if (fits(code.length / 8, code.length / 2)) return true;

  // A keyword cannot be spelled with escapes, and each name but a declaration's first follows a comma.
  const keywords = offsetsOf(['import'], code).length;
  return (
    fits(keywords, keywords + offsetsOf([','], code).length) ||
    survivesTrial(code, { lang, rawTransfer: true })
  );
}

function survivesTrial(code: string, options: object): boolean {
  const require = createRequire(import.meta.url);
  // Loaded late, since it brings Node's network modules along.
  const { spawnSync } = require('node:child_process') as typeof import('node:child_process');
  const parser = require.resolve('oxc-parser');
  const { status } = spawnSync(process.execPath, ['-e', TRIAL, parser, JSON.stringify(options)], {
    input: code,
    stdio: ['pipe', 'ignore', 'ignore'],
    env: { ...process.env, NODE_OPTIONS: '', ELECTRON_RUN_AS_NODE: '1' },
  });
  return status === 0;
}
