import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { recipe } from '../../support/docs.js';
import { succeeds } from '../../support/project.js';
import { createTwins } from '../mirror/twins.js';
import { createTypedProject, installed, tsconfig } from '../support.js';
import { startTsserver } from '../../editors/clients.js';
import { compilerOptions, documentOf, FILES, HEAD } from '../../editors/project.js';

const VUE_TSC = installed('vue-tsc/bin/vue-tsc.js');
const USERS = "import { users } from './users.js';";
const filesWith = options => ({
  'users.ts': FILES['users.ts'],
  'tsconfig.json': tsconfig(
    {
      module: 'preserve',
      jsx: 'preserve',
      noEmit: true,
      checkJs: true,
      noUnusedLocals: true,
      noUnusedParameters: true,
      ...options,
    },
    JSON.parse(recipe('Vue')['tsconfig.json']),
  ),
});
const setup = (code, rest = '') => `<script setup lang="ts">\n${HEAD}${code}\n</script>\n${rest}`;
const placesIn = ({ output }) => output.match(/^\S+\(\d+,\d+\): error TS\d+/gm) ?? [];

describe('vue-tsc', () => {
  test('gives the errors of the twin', () => {
    const [macro, twin] = createTwins({
      ...filesWith(),
      'Setup.vue': `<template>é😀 {{ sizes[0].nope }}</template>
<script setup lang="ts">§${USERS}
const sizes = users.flatMap(«[$.name].map(t => t.length)»);
users.map(«$.nmae»);
users.map(«users.filter(other => other.age > $.name)»);
const props = defineProps({ n: { type: Number, validator: «$.length > 0» } });
defineExpose({ ages: users.map(«$.age * props.nope») });
</script>`,
      'Both.vue': `<script lang="ts">§${USERS}
export const ages = users.map(«$.age»);
</script>
<script setup lang="ts" generic="T extends { id: number }">
const { items } = defineProps<{ items: T[] }>();
items.map(«$.id + ages[0].nope»);
</script>`,
      'Macros.vue': `<script setup lang="ts">§import { useTemplateRef } from 'vue';
defineModel<(n: number) => number>({ default: «$ + 1» });
withDefaults(defineProps<{ show?: (n: number) => string }>(), { show: «$.toFixed()» });
defineEmits({ pick: «$ > 0» });
const box = useTemplateRef('box');
[1].map(«box.value?.nope + $»);
</script>
<template><p ref="box" /></template>`,
      'Options.vue': `<script>§${USERS}
export default { computed: { names: () => users.map(«$.name») } };
</script>
<template>{{ names[0].nope }}</template>`,
      'Tsx.vue': `<script setup lang="tsx">§${USERS}\nusers.map(«[<b />, $.nope]»);\n</script>`,
    });
    const [ours, theirs] = [macro, twin].map(project => project.node(VUE_TSC).output);
    const withoutColumns = output => output.replace(/,\d+\)/g, ')');
    expect(withoutColumns(ours)).toBe(withoutColumns(theirs));
    for (const name of ['Setup', 'Both', 'Macros', 'Options', 'Tsx'])
      expect(ours).toContain(`${name}.vue(`);
    expect(ours).toContain('Setup.vue(4,16): error TS2339');
  });

  test('reports nothing that only the expansion causes, and all that lies in its text', () => {
    const project = createTypedProject('6.0', {
      ...filesWith(),
      'Fine.vue': setup(`import { $ as it } from 'fn.macro';
users.map(fn($2 + 1));
users.map(fn(it.age));
users.map(fn($.age, $.name));
users.forEach(fn());`),
      'Made.vue': setup(`users.map<number>(fn({ age: $.age }));
users.map<number>(fn());
users.map(fn.call('+', $.age, 1n));
users.concat(fn($.age));
void fn($2 * 2);
void fn($rest.length);`),
    });
    expect(placesIn(project.node(VUE_TSC))).toEqual([
      'Made.vue(4,22): error TS2322',
      'Made.vue(5,22): error TS2322',
      'Made.vue(6,24): error TS2365',
      'Made.vue(7,14): error TS2769',
      'Made.vue(7,17): error TS7006',
      'Made.vue(8,9): error TS7006',
      'Made.vue(9,9): error TS7019',
    ]);
  });

  test("shows the macro's own errors", () => {
    const project = createTypedProject('6.0', {
      ...filesWith(),
      'Js.vue': `<script setup>\n${HEAD}users.map(fn($ + $2));\n</script>`,
      'Mixed.vue': setup('users.map(fn($.age + $2));'),
      'Template.vue': setup('', '<template>{{ users.map(fn(1)) }}</template>'),
      'Unclosed.vue': setup('export const one: () => 1 = fn(1;\nvoid users;'),
    });
    const lines = project.node(VUE_TSC).output.split('\n');
    expect(lines.filter(line => line.includes('fn.macro: '))).toEqual([
      expect.stringMatching(/^Js.vue\(4,18\).*mixed-placeholders/),
      expect.stringMatching(/^Mixed.vue\(4,22\): error TS2678.*mixed-placeholders/),
      expect.stringMatching(/^Template.vue\(6,24\).*not in templates/),
      expect.stringMatching(/^Unclosed.vue\(4,.*syntax-error/),
    ]);
  });

  test.for([
    ['a type error', 'users.map(fn($.nmae));', /App\.vue\(4,16\): error TS2339/],
    ['a mistake in a call', 'users.map(fn($.age + $2));', /App\.vue[(:]4[,:]22/],
  ])('under `check` and `run`, %s shows as it does without the plugin', ([, code, error]) => {
    const files = { ...filesWith(), 'App.vue': setup(code) };
    const { vueCompilerOptions: _, ...bare } = files['tsconfig.json'];
    const [ours, without] = [files, { ...files, 'tsconfig.json': bare }].map(each => {
      const project = createTypedProject('6.0', each);
      return [project.check(), project.mirror(installed('.bin/vue-tsc'))].map(
        ({ status, output }) => ({ status, output: output.replaceAll(project.dir, '') }),
      );
    });
    expect(ours).toEqual(without);
    for (const { output } of ours) expect(output).toMatch(error);
  });
});

describe.for([
  ['before', ['fn.macro/typescript', '@vue/typescript-plugin']],
  ['after', ['@vue/typescript-plugin', 'fn.macro/typescript']],
])("tsserver, with our plugin %s Vue's", ([, names]) => {
  const CLOSED = setup('const ages = users.map(fn($.age));', '<template>{{ ages }}</template>');
  let editor;
  beforeAll(async () => {
    const project = createTypedProject('6.0', {
      ...filesWith({ ...compilerOptions, plugins: names.map(name => ({ name })) }),
      'closed.ts': FILES['closed.ts'],
      'Closed.vue': CLOSED,
      'Open.vue': '',
    });
    editor = await startTsserver(project.dir);
    await editor.open('users.ts', FILES['users.ts']);
  });
  afterAll(() => editor.stop());

  /** Opens a component, and gives the place of its `|`. */
  async function open(code) {
    const text = setup(code, '<template><p /></template>');
    await editor.open('Open.vue', text.replace('|', ''));
    return { file: 'Open.vue', ...documentOf(text).positionAt(text.indexOf('|')) };
  }

  test('hover', async () => {
    expect(await editor.hover(await open('users.map(fn(|$.age));'))).toBe('(parameter) $: User');
    expect(await editor.hover(await open('users.map(fn($.a|ge));'))).toContain('age: number');
    expect(await editor.hover(await open('users.map(f|n($.age));'))).toContain('fn');
  });

  test.for(['users.map(fn($.|));', 'users.map(fn($.|', 'users.map(fn($.a|\nconst next = 1;'])(
    'completion in %j',
    async code => expect(await editor.complete(await open(code))).toEqual(['age', 'name']),
  );

  test('errors', async () => {
    const errorsIn = async code =>
      (await editor.diagnostics((await open(code)).file)).map(({ code: number, range }) => [
        number,
        documentOf(setup(code)).getText(range),
      ]);
    expect(await errorsIn('users.map(fn($2));')).toEqual([]);
    expect(await errorsIn('users.map(fn($.nmae));')).toEqual([[2339, 'nmae']]);
    expect(await errorsIn('users.map(fn($.age + $2));')).toEqual([[2678, '$2']]);
    expect(await errorsIn('users.map(fn($.age)).map($.a);')).toEqual([[990000, '$']]);
    expect(await errorsIn('users.map(fn($.));')).toEqual([[1003, ')']]);
  });

  test('renaming a property reaches calls in components', async () => {
    await open('users.map(fn($.age));');
    const at = { file: 'users.ts', line: 0, character: FILES['users.ts'].indexOf('age') };
    const edits = await editor.rename(at, 'years');
    expect(edits.map(({ file }) => file).sort()).toEqual([
      'Closed.vue',
      'Open.vue',
      'closed.ts',
      'users.ts',
    ]);
    const { range } = edits.find(({ file }) => file === 'Closed.vue');
    expect([range.start.line, documentOf(CLOSED).getText(range)]).toEqual([3, 'age']);
  });

  test('a placeholder cannot be renamed, and the import can', async () => {
    for (const code of ['users.map(fn(|$.age));', 'users.map(fn($|.age + 1));'])
      await expect(editor.rename(await open(code), 'user')).rejects.toThrow(/renam/i);
    const edits = await editor.rename(await open('users.map(f|n($.age));'), 'f');
    expect(edits.map(({ range }) => range.start.line)).toEqual([1, 3]);
  });
});

test('the entry loads by require and by import', () => {
  const project = createTypedProject('6.0', {
    'main.cjs': `import('fn.macro/vue').then(({ default: plugin }) =>
      console.log(plugin === require('fn.macro/vue'), plugin().name));`,
  });
  expect(succeeds(project.node('main.cjs'))).toBe('true fn.macro\n');
});
