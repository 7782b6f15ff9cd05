import { transform } from 'fn.macro/transform';
import { describe, expect, test } from 'vitest';
import COMPONENTS from '../fixtures/components.js';
import { thrownBy } from '../support/corpus.js';

const IMPORT = "import fn from 'fn.macro';";
const expand = (code, filename = 'a.ts') => transform(code, { filename }).code;

describe('components', () => {
  test('only scripts change, and an import in one block serves the other', () => {
    const component = (head, call) => `<!-- <script>fn($1</script> -->
      <script>${head}\nlet a = 1</script><script setup>${call}(a)</script>
      <script type="application/ld+json">{ "a": 1 }</script>
      <template><p :a="'fn($)' + x.fn(1)">fn($)</p></template><style>a { b: fn($) }</style>`;
    expect(expand(component(IMPORT, 'fn($)'), 'a.vue')).toBe(component('', '($ => $)'));
  });

  test.for([
    ['a.svelte', '{@html `<script>${x}</script>`}<div><script>var $ = 1</script></div><br>'],
    [
      'a.svelte',
      "<!-- <svelte:head> --><svelte:head><script>var $</script></svelte:head><p a={b > 1}>it's</p>",
    ],
    ['a.svelte', '{#each list as fn}<p onclick={() => fn()}></p>{/each}'],
    ['a.svelte', '{#snippet row(fn: () => 1)}{fn()}{/snippet}'],
    ['a.svelte', '<List let:fn>{fn()}</List>'],
    ['a.svelte', '{#snippet fn(a)}{/snippet}{@render fn(1)}'],
    [
      'a.vue',
      '<docs><script>var $</script></docs><template>{{ "<script>" }}<p title="<style>" /></template>',
    ],
    ['a.vue', '<template><template v-for="fn in list"><p @click="fn()" /></template></template>'],
    ['a.vue', '<template><p v-pre><b>{{ fn($) }}</b></p></template>'],
  ])('%s is not misled by %s', ([filename, markup]) => {
    const component = script => `${markup}\n<script setup>${script}</script><style></style>`;
    expect(expand(component(`${IMPORT}f(fn($1))`), filename)).toBe(component('f($1 => $1)'));
  });

  test.for(COMPONENTS)('%s: %j', ([filename, component]) => {
    const [macro, twin] = [`${IMPORT}f(fn($1))`, 'f($1 => $1)'].map(code =>
      component.replace('§', () => code),
    );
    expect(expand(macro, filename)).toBe(twin);
  });

  test('a script inside the markup cannot import the macro', () => {
    const source = `<svelte:head>\n<script type="module">${IMPORT}f(fn($))</script></svelte:head>`;
    expect(thrownBy(() => expand(source, 'a.svelte'))).toMatchObject({
      code: 'call-in-template',
      loc: { line: 2, column: 0 },
    });
  });

  test.for([
    ['a.svelte.js', '_$'],
    ['a.svelte.browser.test.js', '_$'],
    ['a.svelte.e2e-test.ts?v=1', '_$'],
    ['a.svelte.d/b.js', '$'],
  ])('in %s the parameter is %s', ([filename, name]) => {
    expect(expand(`${IMPORT}export default fn($)`, filename)).toBe(
      `export default ${name} => ${name}`,
    );
  });

  test("Svelte's `$` gets a name that the file does not use", () => {
    const source = `<script lang="ts">${IMPORT}f(fn({ $, a: _$ as typeof $ }));</script>`;
    expect(expand(source, 'a.svelte')).toBe(
      '<script lang="ts">f(__$ => ({ $: __$, a: _$ as typeof __$ }));</script>',
    );
  });

  test.for([
    ['a.vue', '<p @click="fn.call(f, $)" />'],
    ['a.vue', "<p v-if='fn($)(1)' />"],
    ['a.vue', '<p :a=fn($) />'],
    ['a.vue', '<template lang="pug">p= xs.map(fn($))'],
    ['a.vue', '<template><input v-pre><textarea>{{ fn($) }}</textarea></template>'],
    ['a.svelte', '{"{"} {fn(1)}'],
    ['a.svelte', "{(/'/).test(a) && fn($)}{(/'/)}"],
    ['a.svelte', "{`it's ${fn($)} it's`}"],
    ['a.svelte', '<p a="b {f({}, fn($))}" />'],
  ])('%s refuses %s', ([filename, template]) => {
    expect(
      thrownBy(() => expand(`<script>${IMPORT}</script>\n${template}`, filename)),
    ).toMatchObject({
      code: 'call-in-template',
      loc: { line: 2, column: template.indexOf('fn') },
    });
  });
});
