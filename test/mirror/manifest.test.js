// The manifest's file is a log. Whatever was done to it, a load gives the last whole save or nothing.
import { readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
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
    numRuns: 40,
  });
});

test('a save that is cut off at any byte leaves the one before, and the next save holds', () => {
  const { directory, manifest, file } = createSaved(3);
  const [before, { size }] = [snapshot(manifest), statSync(file)];
  manifest.set('/é', agreement('second')).delete('/0');
  manifest.save();
  const log = readFileSync(file);
  expect(log.length).toBeGreaterThan(size);

  for (let end = size; end < log.length; end++) {
    writeFileSync(file, log.subarray(0, end));
    const loaded = new Manifest(directory);
    expect(snapshot(loaded)).toEqual(before);
    loaded.set('/1', agreement('third')).save();
    expect(snapshot(new Manifest(directory))).toEqual({ ...before, '/1': agreement('third') });
  }
});

test('a save writes only what changed, and the log stays small', () => {
  const { directory, file } = createSaved(500);
  const first = statSync(file);
  const saves = Array.from({ length: 200 }, () => {
    new Manifest(directory).set('/0', agreement('later')).save();
    return statSync(file);
  });
  expect(saves[0].ino).toBe(first.ino);
  expect(Math.max(...saves.map(({ size }) => size))).toBeLessThan(first.size * 1.2);
});

test.for([
  ["another version's", log => log.replace(/^\S+/, '0.0.0-other')],
  ['a damaged', log => `${log}[["/0",\n`],
  ['an ill-formed', log => `${log}[["/0",{}]]\n`],
])('%s log counts as none', ([, change]) => {
  const { directory, file } = createSaved(3);
  writeFileSync(file, change(readFileSync(file, 'utf8')));
  expect(new Manifest(directory).size).toBe(0);
});
