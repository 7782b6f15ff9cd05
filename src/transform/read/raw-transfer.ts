// oxc hands a tree over as JSON, or several times as fast through a buffer of 2 GB. Making that buffer
// forces a full collection of the host's heap, which a few files never repay.

/** A collection takes as long for this many bytes as the slow transfer wastes on one character, roughly. */
const HEAP_BYTES_PER_CHARACTER = 300;
/** Far below the size at which a tree's JSON could outgrow a string. */
const MOST_SLOW_CHARACTERS = 1_000_000;
/** After such a pause, as in an editor, oxc has let its buffer go. */
const PAUSE_MS = 10_000;

let characters = 0;
let lastTime = 0;

/** Counts `code` as parsed, and tells whether enough has been parsed since the last pause. */
export function rawTransferPays(code: string): boolean {
  const now = performance.now();
  characters = code.length + (now - lastTime < PAUSE_MS ? characters : 0);
  lastTime = now;
  if (characters >= MOST_SLOW_CHARACTERS) return true;
  if (characters * HEAP_BYTES_PER_CHARACTER < process.memoryUsage().heapUsed) return false;
  // The heap may grow, but the buffer is there now.
  characters = MOST_SLOW_CHARACTERS;
  return true;
}
