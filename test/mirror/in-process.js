// Drives the sync in the test's own process, which is quick, and decides when each pass happens.
import { onTestFinished, vi } from 'vitest';
import { closeMirror, handOver, listMessages, openMirror } from '../../src/mirror/mirror.js';
import { sync } from '../../src/mirror/sync.js';
import { apply } from './model.js';

export function enter(project) {
  const cwd = process.cwd();
  process.chdir(project.dir);
  for (const [name, value] of Object.entries(project.env)) vi.stubEnv(name, value);
  const printed = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => {
    process.chdir(cwd);
    vi.unstubAllEnvs();
    printed.mockRestore();
  });
}

export function startRun(project) {
  const mirror = openMirror(project.dir, 'run', []);
  handOver(mirror);
  const dir = mirror.directory.toMirror(project.dir);
  return {
    dir,
    errors: () => listMessages(mirror, 'errors'),
    tool: edit => apply(edit, dir),
    sync: withDeletions => void sync(mirror, withDeletions ? 'git' : 'watch'),
    end() {
      closeMirror(mirror);
      return mirror.refusals === 0;
    },
  };
}
