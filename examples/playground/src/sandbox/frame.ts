// The frame has no origin, which keeps code from the page and its storage. The code runs in a worker,
// which cannot navigate or block the page, and ends with the frame.
import script from 'script:./worker.ts';

addEventListener('message', ({ data, ports }) => {
  // Opened without the `sandbox` attribute, this file would run code with its server's origin.
  if (origin !== 'null') return;
  const worker = new Worker(URL.createObjectURL(new Blob([script], { type: 'text/javascript' })));
  worker.postMessage(data, [...ports]);
});
