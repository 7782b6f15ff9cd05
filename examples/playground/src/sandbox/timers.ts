/**
 * Tells whether the program has work left: its top level, or a timer.
 * Call the returned function when the top level is done.
 */
export function watchTimers(onChange: (isBusy: boolean) => void): () => void {
  const { setTimeout, setInterval, clearTimeout } = globalThis;
  const pending = new Set<unknown>();
  let isBusy = false;

  function update(): void {
    if (isBusy !== pending.size > 0) onChange((isBusy = !isBusy));
  }
  function start<Id>(id: Id): Id {
    pending.add(id);
    update();
    return id;
  }
  function end(id: unknown): void {
    // The promises that the work resolved run first, and may start more.
    if (pending.delete(id)) setTimeout(update);
  }
  function clear(id?: number): void {
    clearTimeout(id);
    end(id);
  }

  Object.assign(globalThis, {
    setTimeout(callback: (...args: unknown[]) => void, delay?: number, ...args: unknown[]) {
      const id = setTimeout(() => {
        end(id);
        callback(...args);
      }, delay);
      return start(id);
    },
    setInterval: (...args: Parameters<typeof setInterval>) => start(setInterval(...args)),
    clearTimeout: clear,
    clearInterval: clear,
  });

  start('top level');
  return () => end('top level');
}
