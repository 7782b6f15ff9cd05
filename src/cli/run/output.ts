import type { Readable, Writable } from 'node:stream';

/** A prompt or a progress bar ends in no line break, and is shown after this long. */
const UNFINISHED_LINE_MS = 40;
/** A daemon that the tool started may hold the pipe open for good. */
const LAST_WORD_MS = 300;

/** Passes a stream on line by line, as Latin-1. Gives a function that waits for the rest of it. */
export function relay(
  from: Readable,
  to: Writable,
  rewrite: (line: string) => string,
): () => Promise<void> {
  let unfinished = '';
  let timer: NodeJS.Timeout | undefined;
  let lastHeard = 0;

  function write(text: string): void {
    const lines = text.split(/(?<=\n)/).map(rewrite);
    if (to.write(lines.join(''), 'latin1') || from.isPaused()) return;
    from.pause();
    to.once('drain', () => from.resume());
  }
  function flush(): void {
    clearTimeout(timer);
    if (unfinished !== '') write(unfinished);
    unfinished = '';
  }

  from.setEncoding('latin1').on('data', (text: string) => {
    clearTimeout(timer);
    const end = text.lastIndexOf('\n') + 1;
    if (end > 0) write(unfinished + text.slice(0, end));
    unfinished = end > 0 ? text.slice(end) : unfinished + text;
    lastHeard++;
    // The rest of the line may only be waiting for us to read it.
    const heard = lastHeard;
    timer = setTimeout(
      () => setImmediate(() => heard === lastHeard && !from.isPaused() && flush()),
      UNFINISHED_LINE_MS,
    );
  });
  // A reader such as `head` may stop early, which the tool is to learn as it would have.
  to.on('error', () => from.destroy());

  const closed = new Promise(done => from.once('close', done));
  return async () => {
    for (let heard; !from.closed && (heard !== lastHeard || from.isPaused());) {
      heard = lastHeard;
      await Promise.race([closed, new Promise(done => setTimeout(done, LAST_WORD_MS).unref())]);
    }
    flush();
    from.destroy();
  };
}
