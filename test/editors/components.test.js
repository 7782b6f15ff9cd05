// The plugins for Svelte and Vue, called as their tools call them. The host tests run the real tools.
import svelte from 'fn.macro/svelte';
import vue from 'fn.macro/vue';
import { expect, test } from 'vitest';

const OPEN = '<script lang="ts">';
const script = body => `\nimport fn from 'fn.macro';\nconst all = [1].map(fn(${body}));\n`;
const component = body => `${OPEN}${script(body)}</script>`;

test("Svelte's preprocessor gives arrows, and a mistake's place", () => {
  const markup = body => svelte().markup({ content: component(body), filename: 'src/A.svelte' });
  expect(markup('$ + 1')).toMatchObject({
    // Svelte reserves the name `$`.
    code: expect.stringContaining('[1].map(_$ => _$ + 1)'),
    map: { sources: ['A.svelte'] },
  });
  expect(() => markup('$ + $2')).toThrow('A.svelte:3:28');
});

test("Vue's plugin gives arrows, mapped to the component, and quotes a mistake", () => {
  function chunksOf(body) {
    const features = { verification: true, navigation: true };
    const code = { id: 'script_ts', content: [[script(body), 'script', 0, features]] };
    const block = { startTagEnd: OPEN.length, content: script(body) };
    vue().resolveEmbeddedCode('A.vue', { content: component(body), script: block }, code);
    return code.content.map(chunk => [chunk].flat());
  }
  const textOf = chunks => chunks.map(([text]) => text).join('');

  const chunks = chunksOf('$.nope');
  expect(textOf(chunks)).toMatch(/\[1\]\.map\(\(?\$\)? => \$\.nope\)/);
  const [, , offset] = chunks.find(([text]) => text.startsWith('.nope'));
  expect(offset).toBe(component('$.nope').indexOf('.nope'));
  expect(textOf(chunksOf('$ + $2'))).toContain('cannot be mixed');
});
