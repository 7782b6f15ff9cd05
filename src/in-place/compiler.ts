// Calls the compiler synchronously, in a thread of its own. The compiler is an ES module, which the
// tool's thread cannot always `require`: not in a loader's thread, and not under Yarn PnP.
import type { MessagePort } from 'node:worker_threads';
import type { Settings } from './session.js';
import type { Tasks } from './tasks.js';

export interface Channel {
  port: MessagePort;
  /** Its one element is set to 1 when a reply is waiting. */
  signal: Int32Array;
}

export type Reply = { result: unknown } | { error: string };

/** If the thread fails to start, no error reaches us while we are blocked. */
const START_TIMEOUT_MS = 120_000;

const threads = (): typeof import('node:worker_threads') =>
  process.getBuiltinModule('node:worker_threads');

export class Compiler {
  readonly #settings: Settings;
  #channel: Channel | undefined;

  constructor(settings: Settings) {
    this.#settings = settings;
  }

  run<Name extends keyof Tasks>(
    name: Name,
    ...args: Parameters<Tasks[Name]>
  ): ReturnType<Tasks[Name]> {
    this.#channel ??= startThread(this.#settings);
    this.#channel.port.postMessage({ name, args });
    return receive(this.#channel, Infinity) as ReturnType<Tasks[Name]>;
  }
}

function startThread({ execArgv }: Settings): Channel {
  const { MessageChannel, Worker } = threads();
  const { port1, port2 } = new MessageChannel();
  const signal = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(new URL('../in-place/compiler-thread.js', import.meta.url), {
    workerData: { port: port2, signal } satisfies Channel,
    transferList: [port2],
    // None of the user's preloads, and no output.
    execArgv,
    env: { ...process.env, NODE_OPTIONS: '', NODE_V8_COVERAGE: '' },
    stdout: true,
    stderr: true,
  });
  worker.unref();
  const channel = { port: port1, signal };
  receive(channel, START_TIMEOUT_MS);
  return channel;
}

function receive({ port, signal }: Channel, timeout: number): unknown {
  Atomics.wait(signal, 0, 0, timeout);
  Atomics.store(signal, 0, 0);
  const reply = threads().receiveMessageOnPort(port)?.message as Reply | undefined;
  if (reply && 'result' in reply) return reply.result;
  throw new Error(
    `fn-macro: The compiler failed: ${reply?.error ?? 'its thread did not start'}. Install fn.macro again.`,
  );
}
