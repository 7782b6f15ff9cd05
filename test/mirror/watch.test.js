// chokidar watches a whole tree at once on Windows and macOS. Here it does so on every system.
import { expect, onTestFinished, test, vi } from 'vitest';
import { openMirror } from '../../src/mirror/mirror.js';
import { watchFiles } from '../../src/mirror/watch.js';
import { enter } from './in-process.js';
import { create } from './support.js';

const rawNames = vi.hoisted(() => []);
vi.mock('chokidar', async load => {
  const { watch } = await load();
  return {
    watch: (paths, options) =>
      watch(paths, { ...options, backend: 'native-recursive' }).on('raw', (_, name) =>
        rawNames.push(name),
      ),
  };
});

test('writes below .git and node_modules start no sync, and a save does', async () => {
  const noise = [
    '.git/objects/in-git',
    'node_modules/a/lib/in-package',
    'node_modules/.cache/a/cached',
  ];
  const project = create({ 'a.js': '', ...Object.fromEntries(noise.map(name => [name, ''])) });
  enter(project);
  const [onChange, onError] = [vi.fn(), vi.fn()];
  const watcher = watchFiles(openMirror(project.dir, 'run', []), true, onChange, onError);
  onTestFinished(() => watcher.close());
  await expect.poll(() => onChange.mock.calls.length, { timeout: 30_000 }).toBeGreaterThan(0);

  // A sync that is due now starts when the test says so.
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  onChange.mockClear();
  for (const name of noise) {
    project.write(name, 'changed');
    await expect.poll(() => rawNames.join(), { timeout: 30_000 }).toContain(name.split('/').at(-1));
  }
  vi.runAllTimers();
  expect(onChange).not.toHaveBeenCalled();

  vi.useRealTimers();
  project.write('a.js', 'saved');
  await expect
    .poll(() => onChange.mock.calls.flat(2), { timeout: 30_000 })
    .toContain(project.path('a.js'));
  expect(onError).not.toHaveBeenCalled();
});
