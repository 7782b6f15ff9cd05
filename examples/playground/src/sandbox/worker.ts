// Runs one program, and reports what it prints.
import { createConsole } from './console.js';
import { format, JsxElement } from './format.js';
import {
  FILE_NAME,
  JSX_FACTORY,
  JSX_FRAGMENT,
  MAX_CHARACTERS,
  MAX_LINES,
  type Line,
  type Report,
} from './protocol.js';
import { watchTimers } from './timers.js';

addEventListener('message', ({ data, ports }) => run(data, ports[0]!), { once: true });

async function run(code: string, port: MessagePort): Promise<void> {
  const send: (report: Report) => void = port.postMessage.bind(port);
  const print = cappedPrinter(send);
  function fail(error: unknown): void {
    print('error', `Uncaught ${format(error)}${lineOf(error)}`);
    send({ kind: 'threw' });
  }

  Object.assign(console, createConsole(print));
  addEventListener('error', event => {
    event.preventDefault();
    fail(event.error);
  });
  addEventListener('unhandledrejection', event => fail(event.reason));
  Object.assign(globalThis, {
    [JSX_FACTORY]: (tag: unknown, props: object | null, ...children: unknown[]) =>
      new JsxElement(tag, props ?? {}, children),
    [JSX_FRAGMENT]: '',
    // With these, code could flood the frame with messages, or the machine with threads.
    postMessage: undefined,
    Worker: undefined,
  });

  const loaded = watchTimers(isBusy => send({ kind: isBusy ? 'busy' : 'idle' }));
  try {
    const module = `${code}\n//# sourceURL=${FILE_NAME}`.toWellFormed();
    await import(`data:text/javascript;charset=utf-8,${encodeURIComponent(module)}`);
  } catch (error) {
    fail(error);
  }
  loaded();
}

/** The cap is on this side, because a loop sends faster than the page can read. */
function cappedPrinter(send: (report: Report) => void): (kind: Line['kind'], text: string) => void {
  let lines = MAX_LINES;
  let characters = MAX_CHARACTERS;
  return (kind, text) => {
    if (lines < 0 || characters < 0) return;
    if (lines > 0) send({ kind, text: text.slice(0, characters) });
    lines -= 1;
    characters -= text.length;
    if (lines < 0 || characters < 0) send({ kind: 'full' });
  };
}

function lineOf(error: unknown): string {
  const after = error instanceof Error && String(error.stack).split(`${FILE_NAME}:`)[1];
  return after ? ` (line ${parseInt(after)})` : '';
}
