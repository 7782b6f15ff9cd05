import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const here = path => fileURLToPath(new URL(path, import.meta.url));

/** Writes a project that sees the benchmark's packages, and removes it at exit. */
export function writeProject(name, files) {
  const dir = here(`.tmp/${name}`);
  process.on('exit', () => rmSync(dir, { recursive: true, force: true }));
  for (const [file, content] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, file)), { recursive: true });
    writeFileSync(join(dir, file), content);
  }
  return dir;
}
