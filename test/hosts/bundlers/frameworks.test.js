// Hosts that take another host's plugin.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { recipe } from '../../support/docs.js';
import { succeeds, userEnv } from '../../support/project.js';
import { createProject, installed, NODE_24 } from '../support.js';

const QUIET = { DO_NOT_TRACK: '1', NUXT_TELEMETRY_DISABLED: '1', EXPO_NO_TELEMETRY: '1' };
const MAIN = `import fn from 'fn.macro';
  export const doubled = [1, 2].map(fn($ * 2));
  console.log(doubled.join());`;

function build(files, [command, ...args], env) {
  const project = createProject(files);
  const options = { env: { ...QUIET, ...env } };
  succeeds(project.run(NODE_24, [installed(`.bin/${command}`), ...args], options));
  return project;
}

/** Runs a bundle that was made for a browser, and needs no more of one than its globals' names. */
function runScript(project, folder) {
  const [script] = readdirSync(project.path(folder)).filter(name => name.endsWith('.js'));
  project.write('run.cjs', `globalThis.self = globalThis;\n${project.read(`${folder}/${script}`)}`);
  return succeeds(project.node('run.cjs'));
}

test('tsdown', () => {
  const project = build({ ...recipe('tsdown'), 'src/main.ts': MAIN }, ['tsdown']);
  expect(succeeds(project.node('dist/main.mjs'))).toBe('2,4\n');
});

test('Rsbuild', () => {
  const project = build({ ...recipe('Rsbuild'), 'src/index.ts': MAIN }, ['rsbuild', 'build']);
  expect(runScript(project, 'dist/static/js')).toBe('2,4\n');
});

test("Expo's export for the web", () => {
  const project = build(
    {
      ...recipe('Expo'),
      'package.json': { name: 'app', main: 'index.js', dependencies: { expo: '*' } },
      'app.json': { expo: { platforms: ['web'] } },
      'index.js': MAIN,
    },
    ['expo', 'export', '--platform', 'web', '--max-workers', '1'],
    { EXPO_OFFLINE: '1', EXPO_NO_WEB_SETUP: '1' },
  );
  expect(runScript(project, 'dist/_expo/static/js/web')).toBe('2,4\n');
});

test('Nuxt serves a page and a server route', async () => {
  const project = build(
    {
      ...recipe('Nuxt'),
      'app/pages/index.vue': `<script setup lang="ts">
        import fn from 'fn.macro';
        const { data } = await useFetch('/api/doubled');
        const labels = data.value!.map(fn('#' + $));
        </script>
        <template><main>{{ labels.join() }}</main></template>`,
      'server/api/doubled.ts': `import fn from 'fn.macro';
        export default defineEventHandler(() => ([1, 2] as number[]).map(fn($ * 2)));`,
    },
    ['nuxt', 'build'],
  );
  const server = spawn(NODE_24, ['.output/server/index.mjs'], {
    cwd: project.dir,
    env: userEnv({ HOST: '127.0.0.1', PORT: String(await freePort()) }),
  });
  onTestFinished(() => void server.kill());
  const [url] = /http:\S+/.exec(await once(server.stdout, 'data'));
  expect(await (await fetch(new URL('/api/doubled', url))).json()).toEqual([2, 4]);
  expect(await (await fetch(url)).text()).toContain('<main>#2,#4</main>');
});

/** Nitro takes port 0 for its default. */
async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}
