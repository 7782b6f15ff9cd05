const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/**
 * Puts off Ctrl-C until the synchronous code that is running has ended.
 * A signal that has a listener only takes effect in the event loop.
 */
export function postponeSignals(): void {
  if (process.listeners('SIGINT').includes(raiseAgain)) return;
  for (const signal of SIGNALS) process.on(signal, raiseAgain);
  // The first turn of the loop may be past the point where it looks for signals.
  setImmediate(() => setImmediate(stopListening));
}

function raiseAgain(signal: NodeJS.Signals): void {
  stopListening();
  if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
}

function stopListening(): void {
  for (const signal of SIGNALS) process.off(signal, raiseAgain);
}
