import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { recipe } from '../../support/docs.js';
import { succeeds } from '../../support/project.js';
import { createTypedProject, installed, NODE_24, tsconfig, viteConfig } from '../support.js';
import { startLanguageServer } from '../../editors/clients.js';

const component = (code, markup = '{all}') =>
  `<script lang="ts">\nimport fn from 'fn.macro';\nconst all = ${code};\n</script>\n${markup}`;
const FINE = component('[1, 2].map(fn($ * 2)).map(fn($1 + $2))');
const MIXED = component('[1].map(fn($ + $2))');
const FILES = {
  'svelte.config.js': recipe('Svelte')['svelte.config.js'],
  'tsconfig.json': tsconfig({ module: 'preserve', moduleResolution: 'bundler', noEmit: true }),
};

describe('svelte-check', () => {
  const SVELTE_CHECK = [installed('svelte-check/bin/svelte-check'), '--output', 'machine'];
  const reports = ({ output }) => (output.match(/(?:ERROR|WARNING) ".*/g) ?? []).sort();

  test('refuses `$` without the preprocessor', () => {
    const project = createTypedProject('6.0', {
      ...FILES,
      'svelte.config.js': 'export default {};',
      'Fine.svelte': FINE,
    });
    expect(project.run(NODE_24, SVELTE_CHECK).output).toContain('illegal variable name');
  });

  test('accepts calls, and reports mistakes at their places', () => {
    const project = createTypedProject('6.0', {
      ...FILES,
      'Fine.svelte': FINE,
      'Await.svelte': component('() => fn.async(await $)'),
      'Mixed.svelte': MIXED,
      'Template.svelte': component('[1]', '{all.map(fn(1))}'),
      'Warning.svelte': `<script>import fn from 'fn.macro'; const all = [1].map(fn($));</script>{all}<img src="a" />`,
    });
    expect(reports(project.run(NODE_24, SVELTE_CHECK))).toEqual([
      // Svelte gives TypeScript the text before preprocessing, so its error stays beside ours.
      expect.stringMatching(/^ERROR "Await.svelte" 3:28 .*only allowed within async/),
      expect.stringMatching(/^ERROR "Await.svelte" 3:28 .*Write an async arrow/),
      expect.stringMatching(/^ERROR "Mixed.svelte" 3:28 .*mixed-placeholders/),
      expect.stringMatching(/^ERROR "Template.svelte" 5:10 .*works in `<script>` blocks/),
      expect.stringMatching(/^WARNING "Warning.svelte" 1:77 .*alt attribute/),
    ]);
  });

  test('placeholders are `any`, except under `fn-macro run`', () => {
    const project = createTypedProject('6.0', {
      ...FILES,
      'Typo.svelte': component('[{ name: 1 }].map(fn($.nmae))'),
      'Inner.svelte': component("[{ tags: ['a'] }].map(fn($.tags.map(t => t.length)))"),
    });
    expect(reports(project.run(NODE_24, SVELTE_CHECK))).toEqual([
      expect.stringMatching(/Inner.svelte.*'t' implicitly has an 'any' type/),
    ]);
    expect(reports(project.mirror(NODE_24, ...SVELTE_CHECK))).toEqual([
      expect.stringMatching(/Typo.svelte.*'nmae' does not exist/),
    ]);
  });
});

describe('the language server', () => {
  let editor, project;
  beforeAll(async () => {
    project = createTypedProject('6.0', {
      ...FILES,
      'App.svelte': '',
      'Mixed.svelte': '',
      'Typing.svelte': '',
    });
    const server = installed('svelte-language-server/bin/server.js');
    editor = await startLanguageServer(project.dir, [server, '--stdio']);
  });
  afterAll(() => editor.connection.sendNotification('exit'));

  async function diagnosticsOf(name, text) {
    const published = new Promise(resolve =>
      editor.connection.onNotification(
        'textDocument/publishDiagnostics',
        ({ uri, diagnostics }) => {
          if (uri.endsWith(name)) resolve(diagnostics);
        },
      ),
    );
    await editor.open(name, text);
    return published;
  }

  test('accepts `$`, as `any`', async () => {
    expect(await diagnosticsOf('App.svelte', FINE)).toEqual([]);
    const character = FINE.split('\n')[2].indexOf('$');
    const hover = await editor.connection.sendRequest('textDocument/hover', {
      textDocument: { uri: pathToFileURL(project.path('App.svelte')).href },
      position: { line: 2, character },
    });
    expect(hover.contents).toContain('any');
  });

  test('shows a mistake at its place', async () => {
    expect(await diagnosticsOf('Mixed.svelte', MIXED)).toMatchObject([
      {
        severity: 1,
        range: { start: { line: 2, character: 27 } },
        message: expect.stringContaining('mixed-placeholders'),
      },
    ]);
  });

  test("leaves a syntax error to Svelte's own parser", async () => {
    const found = await diagnosticsOf('Typing.svelte', component('[1].map(fn($.))'));
    expect(found.filter(({ source }) => source === 'svelte')).toMatchObject([
      { code: 'js_parse_error', range: { start: { line: 2, character: 25 } } },
    ]);
  });
});

test.for(['first', 'last'])('Vite builds with the preprocessor, and our plugin %s', order => {
  const project = createTypedProject('6.0', {
    ...FILES,
    'vite.config.js': viteConfig('svelte', order),
    'App.svelte': FINE,
    'main.js': `import { render } from 'svelte/server';
      import App from './App.svelte';
      console.log(render(App).body);`,
  });
  const build = () =>
    project.run(NODE_24, [installed('vite/bin/vite.js'), 'build', '--ssr', 'main.js']);
  succeeds(build());
  expect(succeeds(project.run(NODE_24, ['dist/main.js']))).toContain('2,5');

  project.write('App.svelte', MIXED);
  const { status, output } = build();
  expect([status, output]).toEqual([1, expect.stringContaining('App.svelte:3:28')]);
  expect(output).not.toContain('Duplicate export');
});

test('svelte-package writes arrows, and stops at an error', () => {
  const project = createTypedProject('6.0', { ...FILES, 'src/lib/App.svelte': FINE });
  const build = () => project.run(NODE_24, [installed('.bin/svelte-package'), '--no-types']);
  succeeds(build());
  expect(project.read('dist/App.svelte')).toContain('($1, $2) =>');

  for (const [source, place] of [
    [MIXED, 'App.svelte:3:28'],
    [component('[1].map(fn($.))'), 'App.svelte:3:26'],
  ]) {
    project.write('src/lib/App.svelte', source);
    const { status, output } = build();
    expect([status, output]).toEqual([1, expect.stringContaining(place)]);
  }
});

test('the entry loads by require and by import', () => {
  const project = createTypedProject('6.0', {
    'main.cjs': `import('fn.macro/svelte').then(({ default: factory }) =>
      console.log(factory === require('fn.macro/svelte'), factory().name));`,
  });
  expect(succeeds(project.node('main.cjs'))).toBe('true fn.macro\n');
});
