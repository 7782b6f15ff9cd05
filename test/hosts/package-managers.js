import { succeeds } from '../support/project.js';
import { installed } from './support.js';

export const MANAGERS = {
  npm: { command: ['npm'], range: '*', install: ['--prefer-offline'] },
  pnpm: {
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
