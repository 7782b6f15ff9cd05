/**
 * The milliseconds of each task in each round. Tasks take turns in a changing order, so that drift and the
 * collector's long pauses, which a median would hand to one task or to none, fall on all alike.
 */
export async function sample(tasks, { rounds = 15, warmUps = 3, before } = {}) {
  const names = Object.keys(tasks);
  const times = Object.fromEntries(names.map(name => [name, []]));
  for (let round = -warmUps; round < rounds; round++) {
    names.push(names.shift());
    for (const name of round % 3 === 0 ? names.toReversed() : names) {
      before?.(name);
      const start = performance.now();
      await tasks[name]();
      if (round >= 0) times[name].push(performance.now() - start);
    }
  }
  return times;
}

export const mean = values => values.reduce((sum, value) => sum + value) / values.length;

/** The mean milliseconds of each task. */
export async function race(tasks, options) {
  const times = Object.entries(await sample(tasks, options));
  return Object.fromEntries(times.map(([name, each]) => [name, mean(each)]));
}

/** How much longer `a` takes than `b` in the same round, and the standard error of that mean. */
export function difference(a, b) {
  const differences = a.map((time, round) => time - b[round]);
  const added = mean(differences);
  const variance = mean(differences.map(each => (each - added) ** 2));
  return { added, error: Math.sqrt(variance / (a.length - 1)) };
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
