import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { HOSTS } from '../../src/support/versions.ts';
import { PACKAGE } from '../support/pack.js';

const read = file => readFileSync(join(PACKAGE, file), 'utf8');
const manifest = JSON.parse(read('package.json'));
const FILES = readdirSync(PACKAGE, { recursive: true })
  .filter(file => statSync(join(PACKAGE, file)).isFile())
  .map(file => file.replaceAll('\\', '/'));

/** The packed files that `roots` lead to, by the relative paths that `pattern` finds in each. */
function follow(roots, pattern) {
  const found = new Set(roots.map(posix.normalize));
  for (const file of found) {
    for (const [, path] of read(file).matchAll(pattern)) {
      const target = posix.join(file, '..', path);
      const declarations = target.replace(/\.(c?)js$/, '.d.$1ts');
      const candidates = file.includes('.d.') ? [declarations] : [target];
      for (const each of candidates) if (FILES.includes(each)) found.add(each);
    }
  }
  return [...found];
}

/** The bundled libraries in these files. The bundler names each module in a comment. */
function listLibraries(files) {
  const NAME = /(?<=^\/\/ \S*node_modules\/)(?:@[^/]+\/)?[^/]+(?!.*node_modules)/gm;
  return [...new Set(files.flatMap(file => read(file).match(NAME) ?? []))].sort();
}

test('every packed script and declaration is reachable', () => {
  const targets = JSON.stringify([manifest.exports, manifest.main, manifest.module, manifest.bin]);
  const entries = targets.match(/(?:dist|src)\/[^"]+/g);
  const declarations = entries.map(file => file.replace(/\.(c?)js$/, '.d.$1ts'));
  const roots = [...entries, ...declarations, 'vscode/loader/index.js'].filter(file =>
    FILES.includes(file),
  );
  const reached = follow(roots, /["'](\.\.?\/[^"']+)["']/g);
  expect(FILES.filter(file => /\.c?[jt]sx?$/.test(file) && !reached.includes(file))).toEqual([]);
});

test('each subpath is also a folder, for hosts that ignore `exports`', () => {
  const { '.': _root, './package.json': _manifest, ...entries } = manifest.exports;
  for (const [subpath, target] of Object.entries(entries)) {
    const { main } = JSON.parse(read(`${subpath}/package.json`));
    expect(posix.join(subpath, main)).toBe(posix.normalize(target.require));
  }
});

test("the extension has the package's version", () => {
  expect(read('vscode/fn-macro.vsix')).toContain(`Version="${manifest.version}"`);
});

test('the core is packed once', () => {
  expect(FILES.filter(file => read(file).includes('// src/core/analyze.ts'))).toHaveLength(1);
});

test("the README's pictures are packed", () => {
  const pictures = read('README.md').match(/(?<=!\[[^\]]*\]\()[^)]+/g);
  expect(pictures.filter(file => !existsSync(join(PACKAGE, file)))).toEqual([]);
});

test('each bundled library has its licence in the notices', () => {
  const notices = read('dist/THIRD-PARTY-NOTICES.md');
  expect(listLibraries(FILES)).toContain('picomatch');
  for (const name of listLibraries(FILES)) expect(notices).toContain(`\n## ${name} `);
});

test.for([
  ['./babel', /./],
  [manifest.main.replace('.cjs', '.js'), /./],
  ...'transform loader register jest vue svelte vite rollup esbuild webpack eslint'
    .split(' ')
    .map(name => [`./${name}`, /volar|vscode|chokidar|picomatch|htmlparser2|js-tokens|yaml/]),
  [manifest.bin['fn-macro'], /./],
])('%s starts with no library that matches %s', ([entry, unwanted]) => {
  const loaded = follow(
    [manifest.exports[entry]?.default ?? entry],
    /^(?:import|export \{).* "(\.[^"]+)";$/gm,
  );
  expect(loaded.length).toBeGreaterThan(1);
  expect(listLibraries(loaded).filter(name => unwanted.test(name))).toEqual([]);
});

test('`run --in-place` starts its tool without loading the parser', () => {
  const loaded = follow(['dist/chunks/in-place.js'], /^import .*"(\.[^"]+)";$/gm);
  expect(loaded.length).toBeGreaterThan(1);
  expect(loaded.filter(file => read(file).includes('from "oxc-parser"'))).toEqual([]);
});

test('docs/versions.md has the table of oldest versions', () => {
  const rows = read('docs/versions.md').matchAll(/^\| (\S+) +\|[^|]*\| ([\d.]+) +\|/gm);
  expect(Array.from(rows, ([, name, oldest]) => ({ name, oldest }))).toEqual(
    Object.values(HOSTS).map(({ name, oldest }) => ({ name, oldest })),
  );
});
