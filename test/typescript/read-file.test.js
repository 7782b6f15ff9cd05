import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readAsTypeScriptDoes } from '../../src/typescript/read-file.js';
import { createProject } from '../support/project.js';

const utf16 = () => Buffer.from('\uFEFFlet é;', 'utf16le');

test.for([
  ['little-endian', utf16()],
  ['big-endian', utf16().swap16()],
])('%s UTF-16 is read as TypeScript reads it, even with a stray last byte', ([, bytes]) => {
  const path = createProject({}).path('a.ts');
  for (const tail of ['', '\n']) {
    writeFileSync(path, Buffer.concat([bytes, Buffer.from(tail)]));
    expect(readAsTypeScriptDoes(path)).toBe('let é;');
  }
});
