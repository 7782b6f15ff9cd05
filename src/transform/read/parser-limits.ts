// Keeps oxc's parser within its limits. It crashes the process if it overflows its stack or its raw
// transfer buffer. A cheap estimate clears nearly every file, and the rest are first parsed in a
// child process, where a crash does no harm.
import { createRequire } from 'node:module';
import { findOffsets } from '../../core/syntax/walk.js';
import { estimateDepth } from './depth-estimate.js';
import type { Syntax } from './language.js';

/** Less than a worker thread's 4 MB, so code that passes the trial is safe in any thread. */
const TRIAL_STACK_MB = 3.5;

const BUFFER_BYTES = 2 ** 31;
/** The densest code needs about 90 bytes per character. */
const BYTES_PER_CHARACTER = 256;
/** Each import declaration reserves about 96 bytes for every name that the file imports. */
const BYTES_PER_RESERVED_NAME = 128;

/** A garbage collection of this many bytes takes about as long as JSON wastes on one character. */
const HEAP_BYTES_PER_CHARACTER = 300;
/** Far below the size at which a tree's JSON could exceed the maximum length of a string. */
const MAX_JSON_CHARACTERS = 1_000_000;
/** After this much idle time, as in an editor, oxc has released its buffer. */
const IDLE_MS = 10_000;

const PARSE = `const { workerData: [parser, options, code] } = require('node:worker_threads');
require(parser).parseSync('', code, JSON.parse(options))`;

const TRIAL = `new (require('node:worker_threads').Worker)(${JSON.stringify(PARSE)}, {
  eval: true,
  workerData: [...process.argv.slice(-2), require('node:fs').readFileSync(0, 'utf8')],
  resourceLimits: { stackSizeMb: ${TRIAL_STACK_MB} },
})`;

/** The offset at which `code` gets too deep for the parser, if it does. */
export function findStackOverflow(code: string, lang: Syntax): number | undefined {
  const suspect = estimateDepth(code);
  return suspect === undefined || survivesTrial(code, { lang }) ? undefined : suspect;
}

/**
 * oxc returns a tree as JSON or, several times faster, through a 2 GB buffer ("raw transfer").
 * Allocating that buffer forces a full garbage collection, which only pays off for enough code.
 */
export function shouldUseRawTransfer(code: string, lang: Syntax): boolean {
  return hasParsedEnough(code) && fitsRawTransfer(code, lang);
}

let parsedCharacters = 0;
let lastParseTime = 0;

/** Adds `code` to the amount parsed since the process was last idle, and checks the total. */
function hasParsedEnough(code: string): boolean {
  const now = Date.now();
  parsedCharacters = code.length + (now - lastParseTime < IDLE_MS ? parsedCharacters : 0);
  lastParseTime = now;
  if (parsedCharacters >= MAX_JSON_CHARACTERS) return true;
  if (parsedCharacters * HEAP_BYTES_PER_CHARACTER < process.memoryUsage().heapUsed) return false;
  // The buffer now exists, so keep using it even if the heap grows.
  parsedCharacters = MAX_JSON_CHARACTERS;
  return true;
}

function fitsRawTransfer(code: string, lang: Syntax): boolean {
  const fits = (declarations: number, names: number): boolean =>
    code.length * BYTES_PER_CHARACTER + declarations * names * BYTES_PER_RESERVED_NAME <
    BUFFER_BYTES;
  // No declaration is shorter than `import''`, and each name needs a separator.
  if (fits(code.length / 8, code.length / 2)) return true;

  // A keyword cannot contain escapes, and every name except a declaration's first follows a comma.
  const keywords = findOffsets(['import'], code).length;
  return (
    fits(keywords, keywords + findOffsets([','], code).length) ||
    survivesTrial(code, { lang, rawTransfer: true })
  );
}

function survivesTrial(code: string, options: object): boolean {
  const require = createRequire(import.meta.url);
  // Loaded lazily, because it also loads Node's network modules.
  const { spawnSync } = require('node:child_process') as typeof import('node:child_process');
  const parser = require.resolve('oxc-parser');
  const { status } = spawnSync(process.execPath, ['-e', TRIAL, parser, JSON.stringify(options)], {
    input: code,
    stdio: ['pipe', 'ignore', 'ignore'],
    env: { ...process.env, NODE_OPTIONS: '', ELECTRON_RUN_AS_NODE: '1' },
  });
  return status === 0;
}
