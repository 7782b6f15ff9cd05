// Builds the package, and writes its tarball to the folder given, or to the repository's root.
// It packs a copy without `prepare`: an install from git needs that script, but npm warns of it in a tarball.
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { xSync } from 'tinyexec';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const destination = resolve(process.argv[2] ?? ROOT);

await import('./build.js');

const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
delete manifest.scripts.prepare;

const copy = mkdtempSync(join(tmpdir(), 'fn-macro-pack-'));
try {
  // npm applies `files` again, so the whole folder can stand in for a pattern.
  const paths = manifest.files.map(path => (path.includes('*') ? dirname(path) : path));
  for (const path of ['README.md', 'LICENSE', ...paths])
    cpSync(join(ROOT, path), join(copy, path), { recursive: true });
  writeFileSync(join(copy, 'package.json'), `${JSON.stringify(manifest, null, 2)}\n`);

  // Unlike `execFileSync`, this can start npm on Windows, where it is a batch file.
  const { stdout } = xSync('npm', ['pack', '--loglevel=error', '--pack-destination', destination], {
    nodeOptions: { cwd: copy },
    nodePath: false,
    throwOnError: true,
  });
  console.log(join(destination, stdout.trim()));
} finally {
  rmSync(copy, { recursive: true });
}
