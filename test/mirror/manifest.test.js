// Whatever was done to the manifest's file, a load gives the last whole save or nothing.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MirrorDirectory } from '../../src/mirror/directory.js';
import { Manifest } from '../../src/mirror/manifest.js';
import { createTemporary } from './support.js';

const agreement = project => ({ kind: 'file', project, mirror: 'mirror' });
const snapshot = manifest => structuredClone(Object.fromEntries(manifest));

function createSaved(size) {
  const directory = new MirrorDirectory(createTemporary({}).dir);
  const manifest = new Manifest(directory);
  for (let n = 0; n < size; n++) manifest.set(`/${n}`, agreement('first'));
  manifest.save();
  return { directory, manifest, file: directory.file('manifest.json') };
}

test('a load gives the last save, unless it was marked as outdated', () => {
  const { directory, file } = createSaved(0);
  const step = fc.record({
    kind: fc.constantFrom(
      'set',
      'set',
      'amend',
      'delete',
      'clear',
      'save',
      'save',
      'outdate',
      'restart',
      'clean',
    ),
    path: fc.constantFrom('/a', '/b', '/é\n😀', '/null'),
    text: fc.string(),
  });
  const check = steps => {
    rmSync(file, { force: true });
    let manifest = new Manifest(directory);
    let saved = {};
    for (const { kind, path, text } of steps) {
      if (kind === 'set') manifest.set(path, agreement(text));
      if (kind === 'amend') manifest.amend(path, { hash: text });
      if (kind === 'delete') manifest.delete(path);
      if (kind === 'clear') manifest.clear();
      if (kind === 'save') manifest.save();
      if (kind === 'outdate') manifest.markOutdated();
      if (kind === 'restart') manifest = new Manifest(directory);
      if (kind === 'clean') rmSync(file, { force: true });

      if (kind === 'save') saved = snapshot(manifest);
      if (kind === 'outdate' || kind === 'clean') saved = {};
      expect(snapshot(new Manifest(directory))).toEqual(saved);
    }
  };
  fc.assert(fc.property(fc.array(step, { minLength: 60, maxLength: 100 }), check), {
    seed: 1,
    numRuns: 10,
  });
});

test.for([
  ["another version's", text => text.replace(/"version":"[^ ]+/, '"version":"0.0.0-other')],
  ['a cut-off', text => text.slice(0, -2)],
  ['an ill-formed', text => text.replace('"kind"', '"other"')],
])('%s file counts as none', ([, change]) => {
  const { directory, file } = createSaved(3);
  expect(new Manifest(directory).size).toBe(3);
  writeFileSync(file, change(readFileSync(file, 'utf8')));
  expect(new Manifest(directory).size).toBe(0);
});
