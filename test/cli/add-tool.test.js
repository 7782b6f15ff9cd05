// The steps of "Adding a tool to `init`" in CONTRIBUTING.md.
import { expect, onTestFinished, test } from 'vitest';
import { addPluginTo } from '../../src/cli/init/setup/bundlers.ts';
import { runInMirror, runInPlace } from '../../src/cli/init/setup/run.ts';
import { addNodeHook } from '../../src/cli/init/setup/scripts.ts';
import { TOOLS } from '../../src/cli/init/tools.ts';
import { codeBlocks, section } from '../support/docs.js';
import { manifest, roundTrip } from './set-up.js';

const GUIDE = section('CONTRIBUTING.md', 'Adding a tool to `init`');
const STEPS = { addNodeHook, addPluginTo, runInMirror, runInPlace };
const evaluate = code =>
  new Function(...Object.keys(STEPS), `return ${code}`)(...Object.values(STEPS));

test.for([
  ['reads sources', 'package.json', 'fn-macro run acme check'],
  ['serves', 'package.json', 'fn-macro run --in-place acme check'],
  ["runs the user's code", 'package.json', 'acme --import fn.macro/register check'],
  ['takes a Vite plugin', 'acme.config.js', 'plugins: [fn()]'],
  ['reads no calls', 'package.json', '"acme check"'],
])('a new tool that %s', async ([kind, file, expected]) => {
  const [tool] = evaluate(`[${codeBlocks(GUIDE)[0].code}]`);
  const steps = evaluate(new RegExp(`\\| ${kind}[^|]*\\| \`(.*)\``).exec(GUIDE)[1]);
  TOOLS.unshift({ ...tool, steps });
  onTestFinished(() => void TOOLS.shift());

  const result = await roundTrip({
    'package.json': manifest([], { scripts: { check: 'acme check' } }),
    'acme.config.js': 'export default { base };',
  });
  expect(result.steps).not.toContain('acme');
  expect(result.read(file)).toContain(expected);
});
