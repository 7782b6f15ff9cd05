import { fileURLToPath } from 'node:url';
import { transformSync } from '@babel/core';
import { heading, race, ratio, retained } from './measure.js';
import { writeProject } from './scratch.js';
import { dense, flat, nested } from './sources.js';

const cwd = fileURLToPath(new URL('.', import.meta.url));
const options = { cwd, filename: 'input.js', configFile: false, babelrc: false, compact: false };
const compile = (code, plugins, ast) => () => transformSync(code, { ...options, plugins, ast });
const PLUGINS = { macro: ['macros'], plugin: ['fn.macro/babel'] };

// The least that any macro can cost.
const idleFolder = writeProject('babel', {
  'idle.macro.cjs': "module.exports = require('babel-plugin-macros').createMacro(() => {});",
});
const idleMacro = JSON.stringify(`${idleFolder}/idle.macro.cjs`);

for (const [shape, description] of [
  [flat, 'one to a function'],
  [dense, 'and little else'],
]) {
  heading(`Babel, a file with 3,000 calls, ${description}`);
  const [arrows, calls] = [shape('arrow', 3000), shape('macro', 3000)];
  const times = await race(
    {
      bare: compile(arrows, []),
      withMacros: compile(arrows, PLUGINS.macro),
      macro: compile(calls, PLUGINS.macro),
      plugin: compile(calls, PLUGINS.plugin),
      idle: compile(calls.replace("'fn.macro'", idleMacro), PLUGINS.macro),
    },
    { rounds: 21 },
  );
  ratio('plugin / hand-written', times.plugin, times.bare, { atMost: 1.4 });
  ratio('macro / hand-written', times.macro, times.bare, { atMost: 1.6 });
  ratio('a macro that does nothing / hand-written', times.idle, times.bare);
  ratio('macro / hand-written with babel-plugin-macros on', times.macro, times.withMacros);
}

heading('Babel, growth when the input is four times as large (linear is 4)');
for (const [shape, small] of [
  [flat, 1000],
  [nested, 25],
]) {
  for (const [name, plugins] of Object.entries({ 'hand-written': [], ...PLUGINS })) {
    const style = plugins.length > 0 ? 'macro' : 'arrow';
    const [one, four] = [small, small * 4].map(size => compile(shape(style, size), plugins, true));
    const label = `${name}, ${shape === flat ? 'calls' : 'depth'} ${small * 4} / ${small}`;
    const times = await race({ one, four }, { rounds: 7, warmUps: 1 });
    ratio(`${label}: time`, times.four, times.one);
    ratio(`${label}: memory`, retained(four), retained(one), { unit: 'MB' });
  }
}

heading('Babel, 300 calls in a file');
const small = await race(
  {
    ours: compile(flat('macro', 300), PLUGINS.macro),
    param: compile(flat('param', 300), PLUGINS.macro),
  },
  { rounds: 5, warmUps: 1 },
);
ratio('param.macro / macro', small.param, small.ours, { atLeast: 20 });
