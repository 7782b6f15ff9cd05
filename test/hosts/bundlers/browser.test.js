import { spawn } from 'node:child_process';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { userEnv } from '../../support/project.js';
import { createProject, installed, onPath, viteConfig } from '../support.js';

let browser;
beforeAll(async () => {
  browser = await chromium.launch({ executablePath: onPath('chromium') });
});
afterAll(() => browser?.close());

/** Serves an app with Vite's dev server, and opens it. */
async function open(framework, files) {
  const project = createProject({
    'vite.config.js': viteConfig(framework, 'last'),
    'index.html': '<div id="app"></div><script type="module" src="/main.js"></script>',
    ...files,
  });
  const args = [installed('vite/bin/vite.js'), '--host', '127.0.0.1', '--port', '0'];
  const server = spawn(process.execPath, args, { cwd: project.dir, env: userEnv() });
  onTestFinished(() => server.kill());
  let printed = '';
  server.stdout.on('data', text => (printed += text));
  await expect.poll(() => printed, { timeout: 60_000 }).toMatch(/http:\S+\n/);

  const page = await browser.newPage();
  await page.goto(/http:\S+/.exec(printed)[0]);
  return {
    page,
    shows: text => expect.poll(() => page.innerText('#app'), { timeout: 60_000 }).toBe(text),
    async edit(name, from, to) {
      // Vite's watcher drops a change that follows another too closely.
      await page.waitForTimeout(300);
      project.write(
        name,
        project.read(name).replace(from, () => to),
      );
    },
  };
}

test('React renders, hot-reloads with its state, and shows a mistake in the overlay', async () => {
  const { page, shows, edit } = await open('react', {
    'main.js': `import { createElement } from 'react'; import { createRoot } from 'react-dom/client';
      import { App } from './App.tsx'; createRoot(document.getElementById('app')).render(createElement(App));`,
    'App.tsx': `import { useState } from 'react';
import fn from 'fn.macro';
export function App() {
  const [count, setCount] = useState(1);
  const items = [1, 2].map(fn(<b key={$}>{$ * count},</b>));
  return <button onClick={fn(setCount(fn($ + 1)))}>{items}</button>;
}`,
  });
  await shows('1,2,');
  await page.click('button');
  await shows('2,4,');

  await edit('App.tsx', '$ * count', '$ * count * 10');
  await shows('20,40,');

  await edit('App.tsx', '* 10', '* $2');
  const overlay = page.locator('vite-error-overlay');
  expect(await overlay.locator('.message-body').innerText()).toContain('cannot be mixed');
  expect(await overlay.locator('.file').innerText()).toContain('App.tsx:5:');
  expect(await overlay.locator('.frame').innerText()).toContain('> 5 |   const items');
});

test('Vue takes edits to the template and to the script', async () => {
  const { page, shows, edit } = await open('vue', {
    'main.js':
      "import { createApp } from 'vue'; import App from './App.vue'; createApp(App).mount('#app');",
    'App.vue': `<script setup lang="ts">
import fn from 'fn.macro';
const all = [1, 2].map(fn($ * 2)).join();
</script>
<template>a {{ all }}</template>`,
  });
  await shows('a 2,4');
  await edit('App.vue', 'a {{', 'b {{');
  await shows('b 2,4');
  await page.reload();
  await shows('b 2,4');
  await edit('App.vue', '* 2', '* 3');
  await shows('b 3,6');
});

test('Svelte reacts through a lambda, where `$` is also its runtime', async () => {
  const { page, shows } = await open('svelte', {
    'main.js': `import { mount } from 'svelte'; import App from './App.svelte';
      mount(App, { target: document.getElementById('app') });`,
    'App.svelte': `<script>
  import fn from 'fn.macro';
  let count = $state(1);
  const all = $derived([1, 2].map(fn($ * count)).join());
  const onclick = fn(count += $.detail);
</script>
<button {onclick}>{all}</button>`,
  });
  await shows('1,2');
  await page.click('button');
  await shows('2,4');
});
