import { existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { recipe } from '../support/docs.js';
import { CLI, PACKAGE, ROOT } from '../support/pack.js';
import { projectsIn } from '../support/project.js';

export const HERE = fileURLToPath(new URL('.', import.meta.url));

/** A project that sees the packed package and every host. */
export const createProject = projectsIn(join(HERE, '.tmp'));

export const installed = path => join(HERE, 'node_modules', path);

/** The packages that hold each supported TypeScript. */
export const TYPESCRIPTS = { 5.9: 'typescript-5', '6.0': 'typescript', 7.1: 'typescript-7' };

/** `check` and `run` take these too. */
export const COMPILERS = { 5.5: 'typescript-5.5', '7.0': 'typescript-7.0', ...TYPESCRIPTS };

export const BUN = installed('@oven/bun-linux-x64/bin/bun');
/** `with-node-24.sh` puts it there. */
export const NODE_24 = join(ROOT, '.tmp/node-24/bin/node');

/** The path of the first `name` on PATH. */
export function onPath(name) {
  const found = process.env.PATH.split(delimiter)
    .map(dir => join(dir, name))
    .find(existsSync);
  if (!found) throw new Error(`These tests need ${name} on PATH.`);
  return found;
}

const FRAMEWORK_PLUGINS = {
  react: "import react from '@vitejs/plugin-react';",
  vue: "import vue from '@vitejs/plugin-vue';",
  svelte: "import { svelte } from '@sveltejs/vite-plugin-svelte';",
};

/** The recipe for Vite, with our plugin `first` or `last` beside a framework's. */
export function viteConfig(framework, order) {
  const plugins = order === 'first' ? `fn(), ${framework}()` : `${framework}(), fn()`;
  // Projects share the packages above them, and must not share a cache there.
  const config = recipe('Vite')['vite.config.js'].replace(
    '[fn()]',
    `[${plugins}], cacheDir: '.cache'`,
  );
  return `${FRAMEWORK_PLUGINS[framework]}\n${config}`;
}

export { CLI };
export { MISTAKE } from '../support/project.js';
export { tsconfig, tsconfigWithoutDom } from '../support/typed-project.js';

/** A project whose own TypeScript is `version`. */
export function createTypedProject(version, files) {
  const project = createProject(files);
  mkdirSync(project.path('node_modules/.bin'), { recursive: true });
  symlinkSync(installed(COMPILERS[version]), project.path('node_modules/typescript'));
  symlinkSync(PACKAGE, project.path('node_modules/fn.macro'));
  symlinkSync(CLI, project.path('node_modules/.bin/fn-macro'));
  symlinkSync('../typescript/bin/tsc', project.path('node_modules/.bin/tsc'));
  return {
    ...project,
    mirror: (...args) => project.node(CLI, 'run', ...args),
    check: (...args) => project.node(CLI, 'check', ...args),
    tsc: (...args) => project.node('node_modules/typescript/bin/tsc', ...args),
  };
}
