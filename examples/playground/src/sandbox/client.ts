import { MAX_CHARACTERS, MAX_LINES, type Line, type Report } from './protocol.js';

const TIME_LIMIT_SECONDS = 3;
const START_LIMIT_SECONDS = 15;

const NO_START = 'The sandbox did not start. Check that the page is still served, and reload it.';
const TOO_LONG = `Stopped at the time limit of ${TIME_LIMIT_SECONDS} seconds.`;
const TOO_MUCH = `Stopped at the output limit of ${MAX_LINES} messages or ${MAX_CHARACTERS.toLocaleString('en')} characters.`;

export interface Listener {
  print(line: Line): void;
  setStatus(status: 'Running…' | 'Finished' | 'Failed' | 'Stopped'): void;
}

/** Runs a module in a sandbox of its own. The returned function ends it. */
export function runInSandbox(code: string, { print, setStatus }: Listener): () => void {
  const frame = document.createElement('iframe');
  const { port1: port, port2 } = new MessageChannel();
  let state: 'starting' | 'busy' | 'idle' = 'starting';
  let outcome: 'Finished' | 'Failed' = 'Finished';
  let timer = setTimeout(() => stop(NO_START), START_LIMIT_SECONDS * 1000);

  function end(): void {
    clearTimeout(timer);
    port.onmessage = null;
    port.close();
    frame.remove();
  }
  function stop(reason: string): void {
    end();
    print({ kind: 'warn', text: reason });
    setStatus('Stopped');
  }

  port.onmessage = ({ data }: MessageEvent<Report>) => {
    if ('text' in data) return print(data);
    if (data.kind === 'full') return stop(TOO_MUCH);
    if (state === 'starting') {
      clearTimeout(timer);
      timer = setTimeout(
        () => (state === 'idle' ? end() : stop(TOO_LONG)),
        TIME_LIMIT_SECONDS * 1000,
      );
    }
    if (data.kind === 'threw') outcome = 'Failed';
    else state = data.kind;
    setStatus(state === 'idle' ? outcome : 'Running…');
  };

  frame.sandbox.add('allow-scripts');
  frame.hidden = true;
  frame.src = 'sandbox.html';
  // A frame with no origin cannot be addressed by one.
  frame.onload = () => frame.contentWindow!.postMessage(code, '*', [port2]);
  document.body.append(frame);
  setStatus('Running…');
  return end;
}
