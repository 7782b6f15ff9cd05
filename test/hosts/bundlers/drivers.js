// How to run each bundler on `src/main.js`. A driver is a script that builds, or watches if asked to.
import { BUN, createProject } from '../support.js';

const WATCHES = "process.argv.includes('--watch')";

const likeRollup = (name, options, before = '') => `${before}
  import * as host from '${name}';
  const config = { input: 'src/main.js', external: [/^node:/, ...external], output: { dir: 'dist' }, ${options} };
  if (${WATCHES}) host.watch(config).on('event', event => console.log(event.error?.message ?? event.code.replace('BUNDLE_END', 'built')));
  else await (await host.${name}(config)).write(config.output);`;

const likeWebpack = (name, jsx) => `import compile from '${name}';
  const rules = [{ test: /jsx\\.js$/, ...${jsx} }, { resourceQuery: /raw$/, type: 'asset/source' }, ...more];
  const moduleIds = process.argv.includes('--named') ? 'named' : undefined;
  compile({ mode: 'production', target: 'node20', entry: './src/main.js', watch: ${WATCHES}, externals: external,
    externalsType: 'commonjs', optimization: { minimize: false, moduleIds, chunkIds: moduleIds }, module: { rules }, plugins }, (error, stats) => {
    const failed = error || stats.hasErrors();
    console.log(failed ? (error?.message ?? stats.toString('errors-only')) : 'built');
    process.exitCode = failed ? 1 : 0;
  });`;

const DRIVERS = {
  vite: `import { build } from 'vite';
    const rolldownOptions = { external, moduleTypes: { '.js': 'jsx' } };
    const watcher = await build({ plugins, logLevel: 'silent', cacheDir: '.cache',
      build: { ssr: 'src/main.js', minify: true, rolldownOptions, watch: ${WATCHES} ? {} : null } });
    watcher.on?.('event', event => console.log(event.error?.message ?? event.code.replace('BUNDLE_END', 'built')));`,
  rollup: likeRollup(
    'rollup',
    "jsx: { mode: 'classic', factory: 'h' }, plugins: [resolve(), commonjs({ include: /\\.cjs$/ }), ...plugins]",
    "import commonjs from '@rollup/plugin-commonjs'; import resolve from '@rollup/plugin-node-resolve';",
  ),
  rolldown: likeRollup('rolldown', "plugins, moduleTypes: { '.js': 'jsx', '.txt.js': 'text' }"),
  webpack: likeWebpack(
    'webpack',
    "{ loader: 'babel-loader', options: { configFile: false, presets: [['@babel/preset-react', { pragma: 'h' }]] } }",
  ),
  rspack: likeWebpack(
    '@rspack/core',
    "{ loader: 'builtin:swc-loader', options: { jsc: { parser: { syntax: 'ecmascript', jsx: true }, transform: { react: { pragma: 'h' } } } } }",
  ),
  esbuild: `import { build, context } from 'esbuild';
    plugins.push({ name: 'log', setup: ({ onEnd }) => onEnd(({ errors }) => console.log(errors[0]?.text ?? 'built')) });
    const config = { entryPoints: ['src/main.js'], outdir: 'dist', bundle: true, format: 'esm', platform: 'node',
      loader: { '.js': 'jsx', '.txt.js': 'text', '.url.js': 'file' }, external, plugins };
    await (${WATCHES} ? (await context(config)).watch() : build(config));`,
  bun: "await Bun.build({ entrypoints: ['src/main.js'], outdir: 'dist', target: 'node', external, plugins });",
};

export const HOSTS = Object.keys(DRIVERS);

/** `plugins`, `external` and webpack's `rules` are the text of lists. */
export function projectFor(
  host,
  files,
  { plugins = '[fn()]', external = '[]', rules = '[]', imports = '' } = {},
) {
  const project = createProject({
    'tsconfig.json': { compilerOptions: { jsx: 'react', jsxFactory: 'h', allowJs: true } },
    // The output of these two is CommonJS.
    ...(/webpack|rspack/.test(host) && { 'dist/package.json': {} }),
    'build.js': `import fn from 'fn.macro/${host}'; ${imports}
      const [plugins, external, more] = [${plugins}, ${external}, ${rules}];
      ${DRIVERS[host]}`,
    ...files,
  });
  const build = (...flags) =>
    project.run(host === 'bun' ? BUN : process.execPath, ['build.js', ...flags]);
  return { ...project, build };
}
