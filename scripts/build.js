// Bundles every entry of the package in one build, with the libraries inside. It checks no types.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';
import { isolatedDeclarationSync } from 'rolldown/experimental';
import { transformSync } from 'rolldown/utils';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

/** `npm run coverage` has each source count its statements. */
const coverage = process.env.FN_MACRO_COVERAGE && (await import('./coverage/instrument.js'));

const manifest = JSON.parse(read('package.json'));

/** The subpaths of `exports`, as paths below `src` and `dist` with no extension. */
const PUBLIC_ENTRIES = Object.values(manifest.exports).flatMap(
  target => /^\.\/dist\/(.+)\.js$/.exec(target.default)?.[1] ?? [],
);

/** `main`, where babel-plugin-macros finds the macro. */
const MACRO = 'macro/macro';

/** Modules that are loaded by their path. */
const OTHER_ENTRIES = [
  'cli/main',
  MACRO,
  'runtimes/node-hooks',
  'runtimes/node-coverage',
  'in-place/compiler-thread',
];

/**
 * tsserver, TypeScript's `node10` resolution, Jest 27, webpack 4 and eslint-plugin-import ignore
 * `exports`, so each subpath is also a folder.
 */
const FOLDER_ENTRIES = Object.keys(manifest.exports).flatMap(
  subpath => /^\.\/(\w+)$/.exec(subpath)?.[1] ?? [],
);

function read(path) {
  return readFileSync(path, 'utf8');
}

function write(path, text, options) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text, options);
}

/** Node spends about a millisecond on each file that it imports, so what loads together is joined. */
const CHUNKS = [
  {
    name: 'core',
    test: /src.(?:core.|transform.read.language|support.(?:versions|package-version|patch-fs|paths|libraries|usage-error|unique))/,
  },
  // `run --in-place` needs this, and must not load the parser with it.
  { name: 'installed', test: /src.typescript.installed/ },
  // With all that these import.
  {
    name: 'transform',
    test: /src.(?:transform.expand|bundlers.\w+-api|bundlers.filter|bundlers.options)\.ts/,
  },
  {
    name: 'virtual',
    test: /src.(?:virtual.(?:create|mapping|diagnostics|edits)|typescript.read-file)/,
  },
  {
    name: 'cli',
    test: /src.(?:cli.arguments|support.(?:gitignore|workspace)|typescript.projects)/,
  },
];

const LAZY_LIBRARY = /(?<= require\(')[^']+/g;
const LAZY_LIBRARIES = read('src/support/libraries.ts').match(LAZY_LIBRARY);

const SHARED_OPTIONS = {
  platform: 'node',
  // Bundlers follow the ES build of a library further than its CommonJS one.
  resolve: { mainFields: ['module', 'main'] },
  checks: { pluginTimings: false },
  plugins: [coverage?.plugin],
};

function bundleEntries() {
  const entries = [...PUBLIC_ENTRIES, ...OTHER_ENTRIES];
  const redirectLazyLibraries = {
    filter: { id: /src.support.libraries\.ts$/ },
    handler: code => code.replace(LAZY_LIBRARY, name => `../libraries/${basename(name)}.cjs`),
  };
  return build({
    ...SHARED_OPTIONS,
    input: Object.fromEntries(entries.map(entry => [entry, `src/${entry}.ts`])),
    external: Object.keys(manifest.dependencies),
    plugins: [coverage?.plugin, { name: 'lazy-libraries', transform: redirectLazyLibraries }],
    output: {
      dir: 'dist',
      // A chunk is as deep in `dist` as an entry, so `../folder/entry.js` is right in both.
      chunkFileNames: 'chunks/[name].js',
      codeSplitting: { groups: CHUNKS },
      comments: false,
    },
  });
}

/** As CommonJS, since that alone can be loaded synchronously everywhere. */
function bundleLazyLibrary(name) {
  const output = {
    file: `dist/libraries/${basename(name)}.cjs`,
    format: 'cjs',
    comments: false,
    // Node's `require` gives an ES module's export of this name, if it has one.
    footer: "module.exports = exports['module.exports'] ?? module.exports;",
  };
  // The footer settles what Rolldown would warn of: a default export beside named ones.
  const checks = { ...SHARED_OPTIONS.checks, mixedExports: false };
  return build({ ...SHARED_OPTIONS, input: name, output, checks });
}

/** `--require` loads it into every thread of a tool, and some of those cannot load an ES module. */
function bundlePreload() {
  const output = { file: 'dist/in-place/preload.cjs', format: 'cjs', comments: false };
  return build({ ...SHARED_OPTIONS, input: 'src/in-place/preload.ts', output });
}

/** Strips a file's types, and bundles nothing into it. */
function compile(path, options) {
  const source = coverage ? coverage.instrument(`src/${path}`) : read(`src/${path}`);
  const { code } = transformSync(path, source, options);
  write(`dist/${path.replace(/ts$/, 'js')}`, code);
}

function writeStubs() {
  for (const name of readdirSync('src/runtime-types'))
    if (!name.includes('.d.')) compile(`runtime-types/${name}`);
  // Vite neither pre-bundles a `.jsx` file for its dev server, nor leaves one out of an SSR build.
  // It resolves its config's imports in the very same way, and hands them to Node, which prints the name.
  write(manifest.exports['.'].import.default, read('dist/runtime-types/fail-build.js'));
}

/** Node can `require` an ES module, but Vite 5 and TypeScript's `node16` refuse to let it. */
function writeCommonJsEntry(entry) {
  if (existsSync(`src/${entry}.cts`)) return compile(`${entry}.cts`);
  const helper = posix.relative(posix.dirname(entry), 'support/require-esm.cjs');
  write(
    `dist/${entry}.cjs`,
    `module.exports = require('${helper}')(require.resolve('./${basename(entry)}.js'));\n`,
  );
}

/** Writes the declarations of a module, and of those that they import, for `import` and `require`. */
function writeDeclarations(module) {
  if (existsSync(`dist/${module}.d.ts`)) return;
  const source = `src/${module}.ts`;
  const { code, errors } = isolatedDeclarationSync(source, read(source));
  if (errors.length > 0) throw new Error(errors.map(error => error.codeframe).join('\n'));

  // Before 5.6, TypeScript cannot parse a string as an export's name.
  const esm = code.replace(/, (?:\w+ as )?["']module\.exports["']/, '');
  const RELATIVE_IMPORT = /(?<=(?:^\w.* from |import\()["'])(\.\.?\/[^"']+)\.js(?=["'])/gm;
  write(`dist/${module}.d.ts`, esm);
  write(`dist/${module}.d.cts`, toExportAssignment(esm).replace(RELATIVE_IMPORT, '$1.cjs'));
  for (const [, path] of esm.matchAll(RELATIVE_IMPORT))
    writeDeclarations(posix.join(module, '..', path));
}

/** `require` gives an entry's default export itself, which is also its own `default`. */
function toExportAssignment(declarations) {
  const DEFAULT_EXPORT = /^export \{ (\w+) as default \};$/m;
  const ASSIGNMENT =
    'declare const _default: typeof $1 & { default: typeof $1 };\nexport = _default;';
  if (!DEFAULT_EXPORT.test(declarations)) return declarations;
  return declarations.replace(DEFAULT_EXPORT, ASSIGNMENT).replace(/^export (?=declare)/gm, '');
}

function writeNotices(moduleIds) {
  const folders = moduleIds.flatMap(
    id => /^.*\/node_modules\/(?:@[^/]+\/)?[^/]+/.exec(id.replaceAll('\\', '/')) ?? [],
  );
  const notices = [...new Set(folders)].map(folder => {
    const { name, version, license } = JSON.parse(read(join(folder, 'package.json')));
    const file = readdirSync(folder).find(each => /^licen[cs]e/i.test(each));
    if (!file) throw new Error(`${name} has no licence file, so it cannot be bundled.`);
    return `## ${name} ${version} (${license})\n\n${read(join(folder, file)).trim()}\n`;
  });
  const heading = '# Third-party notices\n\nfn.macro includes these libraries.\n';
  write('dist/THIRD-PARTY-NOTICES.md', [heading, ...notices.sort()].join('\n'));
}

/** Caches are keyed on this, since two commits can share a version number. */
function writeBuildId() {
  const files = readdirSync('dist', { recursive: true }).filter(file => /\.c?js$/.test(file));
  const hash = createHash('sha256');
  for (const file of files.sort()) hash.update(read(join('dist', file)));
  write('dist/build-id', hash.digest('hex').slice(0, 16));
}

for (const folder of ['dist', 'tsdk', ...FOLDER_ENTRIES])
  rmSync(folder, { recursive: true, force: true });

const bundles = await Promise.all([
  bundleEntries(),
  bundlePreload(),
  ...LAZY_LIBRARIES.map(bundleLazyLibrary),
]);
writeNotices(bundles.flatMap(({ output }) => output.flatMap(chunk => chunk.moduleIds)));
writeStubs();

// The `esm` package parses it, and knows no `?.`.
compile('support/require-esm.cts', { target: 'es2019' });
for (const entry of [...PUBLIC_ENTRIES, MACRO]) writeCommonJsEntry(entry);
for (const entry of PUBLIC_ENTRIES) writeDeclarations(entry);
writeBuildId();

for (const name of FOLDER_ENTRIES) {
  const main = posix.join('..', manifest.exports[`./${name}`].require);
  write(`${name}/package.json`, `${JSON.stringify({ main })}\n`);
}

write('tsdk/tsc', read('scripts/tsdk.js'), { mode: 0o755 });
await import('./vsix.js');
