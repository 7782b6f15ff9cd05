import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { recipe } from '../../support/docs.js';
import { succeeds } from '../../support/project.js';
import { createProject, installed, MISTAKE, viteConfig } from '../support.js';

const vite = (project, ...args) => project.node(installed('vite/bin/vite.js'), ...args);
const LIBRARY =
  "import fn from 'fn.macro';\nexport const doubled: number[] = [1, 2].map(fn($ * 2));";

test('builds a page with an inline script and a worker', () => {
  const project = createProject({
    ...recipe('Vite'),
    'index.html': `<script type="module">
      import fn from 'fn.macro';
      import { doubled } from './library.ts';
      new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' }).onmessage = fn(console.log($, doubled));
    </script>`,
    'library.ts': LIBRARY,
    'worker.ts': "import { doubled } from './library.ts'; console.log(doubled);",
  });
  succeeds(vite(project, 'build'));
  const assets = readdirSync(project.path('dist/assets')).map(name => `dist/assets/${name}`);
  expect(assets.map(project.read).join()).not.toContain('fn.macro');
  expect(succeeds(project.node(assets.find(name => name.includes('worker'))))).toBe('[ 2, 4 ]\n');
});

test('a failed build shows the mistake at its place', () => {
  const project = createProject({ ...recipe('Vite'), 'bad.js': MISTAKE });
  const { status, output } = vite(project, 'build', '--ssr', 'bad.js');
  expect(status).toBe(1);
  expect(output).toContain('bad.js:3:27: `$2` cannot be mixed');
  expect(output).toContain('> 3 | export const bad');
});

test('Vitest runs it, and reports a failure at its column', () => {
  const failing = "test('fails', fn(fn(1), expect(doubled).toBe(0)));";
  const project = createProject({
    ...recipe('Vite'),
    'library.ts': LIBRARY,
    'a.test.ts': `import fn from 'fn.macro'; import { test, expect } from 'vitest'; import { doubled } from './library';
test('passes', fn(expect(doubled).toEqual([2, 4])));\n${failing}`,
  });
  const { output } = project.node(installed('vitest/vitest.mjs'), 'run');
  expect(output).toContain('1 failed | 1 passed');
  expect(output).toContain(`a.test.ts:3:${failing.indexOf('toBe') + 1}`);
});

const FRAMEWORKS = {
  react: {
    'App.tsx': `import fn from 'fn.macro';
      export default fn(<p>{[1, 2].map(fn(<b key={$}>{$ * 2}</b>))}</p>);`,
    'main.js': `import { createElement } from 'react'; import { renderToString } from 'react-dom/server';
      import App from './App.tsx'; console.log(renderToString(createElement(App)));`,
  },
  vue: {
    'App.vue': `<script lang="ts">
import fn from 'fn.macro'
const double = fn<number>($ * 2)
</script>
<script setup lang="ts" generic="T extends Array<string>">
const all = [1, 2].map(fn(double($)))
</script>
<template><p title="fn($)"><b v-for="n in all">{{ n }}</b></p></template>`,
    'main.js': `import { createSSRApp } from 'vue'; import { renderToString } from 'vue/server-renderer';
      import App from './App.vue'; console.log(await renderToString(createSSRApp(App)));`,
  },
  svelte: {
    'App.svelte': `<script lang="ts">
  import fn from 'fn.macro';
  import { twice } from './state.svelte.js';
  let factor = $state(1);
  let scale = $derived(factor);
  const all = $derived([1, 2].map(fn({ $ })).map(fn(twice($.$) * scale)).map(fn([$1, $rest][0])));
</script>
<p>{#each all as n}<b>{n}</b>{/each}</p>`,
    'state.svelte.js': `import fn from 'fn.macro';
      let two = $state(2); let same = $derived(two); export const twice = fn($ * same);`,
    'main.js': `import { render } from 'svelte/server'; import App from './App.svelte'; console.log(render(App).body);`,
  },
};

describe.for(Object.keys(FRAMEWORKS))('%s', framework => {
  const rendered = run => succeeds(run).replace(/<!--.*?-->| title=".*?"/g, '');
  const PAGE = '<p><b>2</b><b>4</b></p>';

  describe.for(['first', 'last'])('with our plugin %s', order => {
    const files = { ...FRAMEWORKS[framework], 'vite.config.js': viteConfig(framework, order) };

    test('an SSR build renders', () => {
      const project = createProject(files);
      succeeds(vite(project, 'build', '--ssr', 'main.js'));
      expect(rendered(project.node('dist/main.js'))).toContain(PAGE);
    });

    test('the dev server renders', () => {
      const project = createProject({
        ...files,
        'dev.js': `import { createServer } from 'vite';
          const server = await createServer({ server: { middlewareMode: true, ws: false } });
          await server.ssrLoadModule('/main.js').finally(() => server.close());`,
      });
      expect(rendered(project.node('dev.js'))).toContain(PAGE);
    });
  });
});

test.for([
  ['vue', 'App.vue', '<template>{{ [1].map(fn($ + 1)) }}</template>'],
  ['svelte', 'App.svelte', '<p>{[1].map(fn($ + 1))}</p>'],
])('a call in a %s template is a located error', ([framework, name, template]) => {
  const project = createProject({
    ...FRAMEWORKS[framework],
    'vite.config.js': viteConfig(framework, 'last'),
    [name]: `<script>import fn from 'fn.macro';</script>\n${template}`,
  });
  expect(vite(project, 'build', '--ssr', 'main.js').output).toContain(
    `${name}:2:${template.indexOf('fn(') + 1}: The macro works in \`<script>\` blocks`,
  );
});
