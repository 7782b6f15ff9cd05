import { TARBALL } from '../support/pack.js';
import { projectsIn, succeeds } from '../support/project.js';
import { installed } from './support.js';

export const MANAGERS = {
  npm: { command: ['npm'], range: '*', install: ['--prefer-offline'] },
  'pnpm 12': {
    command: [installed('@pnpm/exe.linux-x64/pnpm')],
    files: { 'pnpm-workspace.yaml': 'packages:\n  - packages/*\n' },
    install: ['--prefer-offline'],
  },
  'pnpm 10': {
    command: [process.execPath, installed('pnpm/bin/pnpm.cjs')],
    files: { 'pnpm-workspace.yaml': 'packages:\n  - packages/*\n' },
    install: ['--prefer-offline'],
  },
  "Yarn with Plug'n'Play": {
    command: [process.execPath, installed('@yarnpkg/cli-dist/bin/yarn.js')],
    files: { 'yarn.lock': '' },
  },
};

export function managerEnv(project) {
  // Yarn does not read npm's settings.
  const registry = succeeds(
    project.run('npm', ['config', 'get', 'registry', '--no-workspaces']),
  ).trim();
  return {
    YARN_NPM_REGISTRY_SERVER: registry,
    YARN_UNSAFE_HTTP_WHITELIST: new URL(registry).hostname,
    YARN_ENABLE_IMMUTABLE_INSTALLS: '0',
    YARN_ENABLE_TELEMETRY: '0',
  };
}

/** Installs a workspace in which `app` depends on `lib`. Its `script` runs one of the app's scripts. */
export function createWorkspace(name, parent, { exports, scripts, files }) {
  const { command, range = 'workspace:*', install = [], ...manager } = MANAGERS[name];
  const dependencies = { 'fn.macro': `file:${TARBALL}`, typescript: '~5.9' };
  const project = projectsIn(parent)({
    ...manager.files,
    ...files,
    'package.json': { private: true, workspaces: ['packages/*'] },
    'packages/lib/package.json': {
      name: 'lib',
      version: '1.0.0',
      type: 'module',
      exports,
      dependencies,
    },
    'packages/app/package.json': {
      name: 'app',
      type: 'module',
      dependencies: { ...dependencies, lib: range },
      scripts,
    },
  });
  const env = managerEnv(project);
  const [program, ...first] = command;
  succeeds(project.run(program, [...first, 'install', ...install], { env }));
  const cwd = project.path('packages/app');
  return {
    ...project,
    script: script => project.run(program, [...first, 'run', script], { env, cwd }),
  };
}
