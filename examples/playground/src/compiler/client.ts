import type { Compiled } from './compile.js';
import script from 'script:./worker.ts';

const TIME_LIMIT_SECONDS = 15;

const url = URL.createObjectURL(new Blob([script], { type: 'text/javascript' }));
let worker = new Worker(url);

/**
 * Compiles off the page's thread, since a few lines can keep Babel's parser busy for hours.
 * Wait for one answer before asking for the next.
 */
export function compileInWorker(source: string): Promise<Compiled> {
  return new Promise(resolve => {
    const giveUp = (message: string) => {
      clearTimeout(timer);
      worker.terminate();
      worker = new Worker(url);
      resolve({ mistake: { message } });
    };
    const tooSlow = `Babel did not finish in ${TIME_LIMIT_SECONDS} seconds. Try less code, or less nesting.`;
    const timer = setTimeout(() => giveUp(tooSlow), TIME_LIMIT_SECONDS * 1000);
    worker.onerror = () => giveUp('Babel could not run in this browser.');
    worker.onmessage = ({ data }: MessageEvent<Compiled>) => {
      clearTimeout(timer);
      resolve(data);
    };
    worker.postMessage(source);
  });
}
