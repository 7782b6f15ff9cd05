// Windows refuses to rename or remove a file that is open, as it is while a virus scanner reads it.
import { hasCode } from './errors.js';

const LOCK_CODES = ['EPERM', 'EACCES', 'EBUSY'];
const LONG_WAIT_MS = 10_000;
/** The wait just after one that timed out. A missing permission has the same codes, and may affect every file. */
const SHORT_WAIT_MS = 200;
const LONGEST_PAUSE_MS = 100;

let gaveUpAt = -Infinity;

/** On Windows, repeats `change` while its file is in use. `beforeRetry` may throw to stop that. */
export function retryWhileLocked(change: () => void, beforeRetry?: () => void): void {
  const start = performance.now();
  const deadline = start + (start - gaveUpAt < LONG_WAIT_MS ? SHORT_WAIT_MS : LONG_WAIT_MS);
  for (let pause = 10; ; pause = Math.min(pause + 10, LONGEST_PAUSE_MS)) {
    try {
      return change();
    } catch (error) {
      if (process.platform !== 'win32' || !hasCode(error, ...LOCK_CODES)) throw error;
      if (performance.now() >= deadline) {
        gaveUpAt = performance.now();
        throw error;
      }
    }
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    beforeRetry?.();
  }
}
