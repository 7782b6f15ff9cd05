import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CALLS, create } from './support.js';

test('a stray byte that a tool adds to a UTF-16 file with calls is not dropped in silence', () => {
  const bytes = Buffer.from(`\uFEFF${CALLS}`, 'utf16le');
  const project = create({ 'a.js': bytes });
  const run = project.tool("fs.appendFileSync('a.js', '\\n')");
  expect(run.stderr).toContain('a.js was left as it is');
  expect(run.status).toBe(1);
  expect(readFileSync(project.path('a.js'))).toEqual(bytes);
});
