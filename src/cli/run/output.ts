import type { Readable, Writable } from 'node:stream';
import { setImmediate as nextTurn, setTimeout as delay } from 'node:timers/promises';

/** A prompt or a progress bar ends in no line break, and is shown after this long. */
const UNFINISHED_LINE_MS = 40;
/** Anything longer may have been cut, even in a path, by the pipe or the tool's own buffer. */
const SHORT_WRITE = 512;
/** How long to wait for more output after the exit. A daemon may hold the pipe open for good. */
const DRAIN_MS = 300;
/** More than a pipe holds. Whatever follows this many bytes after the exit is not the tool's own. */
const PIPE_CAPACITY = 2 * 2 ** 20;

/** Passes a stream on line by line, as Latin-1. Returns a function that waits for the rest of it. */
export function relay(
  from: Readable,
  to: Writable,
  rewrite: (line: string) => string,
): () => Promise<void> {
  let unfinished = '';
  let timer: NodeJS.Timeout | undefined;
  let received = 0;
  /** Up to this point, keep reading without waiting for our own output to drain. */
  let readAheadTo = 0;

  function write(text: string): void {
    const lines = text.split(/(?<=\n)/).map(rewrite);
    if (to.write(lines.join(''), 'latin1') || from.isPaused() || received < readAheadTo) return;
    from.pause();
    to.once('drain', () => from.resume());
  }
  function flush(): void {
    clearTimeout(timer);
    if (unfinished !== '') write(unfinished);
    [unfinished, timer] = ['', undefined];
  }
  function flushSoon(): void {
    clearTimeout(timer);
    // The rest of the line may only be waiting for us to read it.
    const own = setTimeout(() => {
      setImmediate(() => timer === own && (from.isPaused() ? flushSoon() : flush()));
    }, UNFINISHED_LINE_MS);
    timer = own;
  }

  from.setEncoding('latin1').on('data', (text: string) => {
    received += text.length;
    const end = text.lastIndexOf('\n') + 1;
    // A spinner or a row of dots never pauses, so it must not restart the timer.
    const isTrickle = timer !== undefined && end === 0 && text.length < SHORT_WRITE;
    if (end > 0) write(unfinished + text.slice(0, end));
    unfinished = end > 0 ? text.slice(end) : unfinished + text;
    if (!isTrickle) flushSoon();
  });
  // A reader such as `head` may stop early, and the tool must see its pipe close.
  to.on('error', () => from.destroy());

  const closed = new Promise(done => from.once('close', done));
  return async () => {
    readAheadTo = received + PIPE_CAPACITY;
    from.resume();
    await Promise.race([closed, delay(DRAIN_MS)]);
    // On a busy machine, that time may pass with the pipe unread. Two turns of the loop include a read.
    for (let seen; !from.closed && seen !== received && received < readAheadTo;) {
      seen = received;
      await nextTurn();
      await nextTurn();
    }
    flush();
    from.destroy();
  };
}
