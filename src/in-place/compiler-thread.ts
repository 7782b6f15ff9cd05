// The other end of compiler.ts. It must always reply, because the tool's thread is blocked meanwhile.
import { workerData } from 'node:worker_threads';
import type { Channel, Reply } from './compiler.js';
import type { Tasks } from './tasks.js';

const { port, signal } = workerData as Channel;

async function reply(work: () => unknown): Promise<void> {
  let message: Reply;
  try {
    message = { result: await work() };
  } catch (error) {
    message = { error: String(error) };
  }
  port.postMessage(message);
  Atomics.store(signal, 0, 1);
  Atomics.notify(signal, 0);
}

await reply(async () => {
  const { tasks } = await import('./tasks.js');
  port.on('message', ({ name, args }: { name: keyof Tasks; args: unknown[] }) =>
    reply(() => Reflect.apply(tasks[name], undefined, args)),
  );
});
