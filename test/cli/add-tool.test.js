// The steps of "Adding a tool to `init`" in CONTRIBUTING.md.
import { expect, onTestFinished, test } from 'vitest';
import { pluginCall } from '../../src/setup/edits/list-item.ts';
import { nodeHook } from '../../src/setup/edits/node-hook.ts';
import { runInMirror, runInPlace } from '../../src/setup/edits/run.ts';
import { TOOLS } from '../../src/setup/tools/index.ts';
import { codeBlocks, section } from '../support/docs.js';
import { manifest, roundTrip } from './set-up.js';

const GUIDE = section('CONTRIBUTING.md', 'Adding a tool to `init`');
const EDITS = { nodeHook, pluginCall, runInMirror, runInPlace };
const evaluate = code =>
  new Function(...Object.keys(EDITS), `return ${code}`)(...Object.values(EDITS));

test.for([
  ['reads sources', 'package.json', 'fn-macro run acme check'],
  ['serves', 'package.json', 'fn-macro run --in-place acme check'],
  ["runs the user's code", 'package.json', 'acme --import fn.macro/register check'],
  ['takes a Vite plugin', 'acme.config.js', 'plugins: [fn()]'],
  ['reads no calls', 'package.json', '"acme check"'],
])('a new tool that %s', async ([kind, file, expected]) => {
  const [tool] = evaluate(`[${codeBlocks(GUIDE)[0].code}]`);
  const edits = evaluate(new RegExp(`\\| ${kind}[^|]*\\| \`(.*)\``).exec(GUIDE)[1]);
  TOOLS.unshift({ ...tool, edits });
  onTestFinished(() => void TOOLS.shift());

  const result = await roundTrip({
    'package.json': manifest([], { scripts: { check: 'acme check' } }),
  });
  expect(result.steps).not.toContain('acme');
  expect(result.read(file)).toContain(expected);
});
