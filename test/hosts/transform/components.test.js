// Our reading of components, against that of Vue's and Svelte's own parsers.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { transform } from 'fn.macro/transform';
import * as svelte from 'svelte/compiler';
import { expect, test } from 'vitest';
import * as vue from 'vue/compiler-sfc';
import COMPONENTS from '../../fixtures/components.js';
import { thrownBy } from '../../support/corpus.js';
import { installed } from '../support.js';

const MACRO = "import shorthand from 'fn.macro';[1].map(shorthand($1 + 1));";
const TWIN = '[1].map($1 => $1 + 1);';
const IN_TEMPLATE = 'shorthand($1)';

/** Where a parser finds the component's last script, and the end of its template. */
function layoutOf(text, filename) {
  if (filename.endsWith('.svelte')) {
    const { instance, module } = svelte.parse(text, { modern: true });
    const script = instance ?? module;
    return {
      script: script && { ...script, code: script.content.start },
      templateEnd: text.length,
    };
  }
  const { descriptor, errors } = vue.parse(text);
  expect(errors).toEqual([]);
  const { loc } = descriptor.scriptSetup ?? descriptor.script ?? {};
  const script = loc && {
    start: text.lastIndexOf('<script', loc.start.offset),
    code: loc.start.offset,
    end: text.indexOf('>', loc.end.offset) + 1,
  };
  return { script, templateEnd: descriptor.template?.loc.end.offset };
}

const insert = (text, at, added) => text.slice(0, at) + added + text.slice(at);

test.for(COMPONENTS)('the compiler of %s finds the script in %j', ([filename, component]) => {
  const text = component.replace('§', () => TWIN);
  const { script } = layoutOf(text, filename);
  expect(text.slice(script.code, script.end)).toContain(TWIN);
});

test.for([
  ['bits-ui', 200],
  ['@sveltestrap/sveltestrap', 60],
  ['reka-ui', 300],
])('the components of %s, with a call put in', ([name, least]) => {
  let count = 0;
  for (const filename of readdirSync(installed(name), { recursive: true })) {
    if (!/\.(vue|svelte)$/.test(filename)) continue;
    const published = readFileSync(join(installed(name), filename), 'utf8');
    const { start, end } = layoutOf(published, filename).script ?? {};
    if (start === undefined) continue;
    count++;

    // With the script last, all of the markup has to be read rightly to reach it.
    const text = published.slice(0, start) + published.slice(end) + published.slice(start, end);
    const { script, templateEnd } = layoutOf(text, filename);
    const macro = insert(text, script.code, MACRO);
    expect(transform(macro, { filename }).code, filename).toBe(insert(text, script.code, TWIN));

    if (templateEnd === undefined) continue;
    const wrong = filename.endsWith('.vue')
      ? insert(macro, templateEnd, `\n{{${IN_TEMPLATE}}}`)
      : `${macro}\n{ ${IN_TEMPLATE}}`;
    const line = wrong.slice(0, wrong.indexOf(IN_TEMPLATE)).split('\n').length;
    expect(
      thrownBy(() => transform(wrong, { filename })),
      filename,
    ).toMatchObject({ code: 'call-in-template', loc: { line, column: 2 } });
  }
  expect(count).toBeGreaterThan(least);
});
