/**
 * The mean milliseconds of each task. Tasks take turns in a changing order, so that drift and the
 * collector's long pauses, which a median would hand to one task or to none, fall on all alike.
 */
export async function race(tasks, { rounds = 15, warmUps = 3, before } = {}) {
  const names = Object.keys(tasks);
  const means = Object.fromEntries(names.map(name => [name, 0]));
  for (let round = -warmUps; round < rounds; round++) {
    names.push(names.shift());
    for (const name of round % 3 === 0 ? names.toReversed() : names) {
      before?.();
      const start = performance.now();
      await tasks[name]();
      if (round >= 0) means[name] += (performance.now() - start) / rounds;
    }
  }
  return means;
}

/** The megabytes of heap that what `make` returns keeps alive. */
export function retained(make) {
  globalThis.gc();
  const before = process.memoryUsage().heapUsed;
  const kept = [make()];
  globalThis.gc();
  const after = process.memoryUsage().heapUsed;
  kept.pop();
  return (after - before) / 2 ** 20;
}

export function heading(text) {
  console.log(`\n${text}`);
}

/** Prints `a / b`, and how it stands to a target of `{ atMost }` or `{ atLeast }`. */
export function ratio(label, a, b, { atMost, atLeast, unit = 'ms' } = {}) {
  const value = a / b;
  let verdict = '';
  if (atMost) verdict = `  at most ${atMost}: ${value <= atMost ? 'met' : 'MISSED'}`;
  if (atLeast) verdict = `  at least ${atLeast}: ${value >= atLeast ? 'met' : 'MISSED'}`;
  const parts = `(${a.toFixed(1)} / ${b.toFixed(1)} ${unit})`;
  console.log(`  ${label.padEnd(50)}${value.toFixed(2).padStart(7)}x  ${parts}${verdict}`);
}
