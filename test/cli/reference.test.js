// docs/cli.md, checked against the command itself.
import { tmpdir } from 'node:os';
import { expect, test } from 'vitest';
import { codeBlocks, readPage, section } from '../support/docs.js';
import { CLI } from '../support/pack.js';
import { projectsIn, succeeds } from '../support/project.js';

const PAGE = 'docs/cli.md';
const create = projectsIn(tmpdir());
const readHelp = command => codeBlocks(section(PAGE, `\`${command}\``))[0].code;
const COMMANDS = readPage(PAGE).match(/(?<=^## `)[^`]+/gm);

test('every command has a section', () => {
  const listed = readHelp('fn-macro').match(/(?<=^ {2})[a-z]+/gm);
  expect(COMMANDS).toEqual(['fn-macro', ...listed.map(name => `fn-macro ${name}`)]);
});

test.for(COMMANDS)('%s --help prints what the page shows', command => {
  const args = command.split(' ').slice(1);
  expect(succeeds(create({}).node(CLI, ...args, '--help'))).toBe(readHelp(command));
});

const VALID = { 'a.js': "import fn from 'fn.macro';\nfn($ + 1);\n" };
const INVALID = { 'a.js': "import fn from 'fn.macro';\nfn($ + $2);\n" };
const UNKNOWN_TOOL = { 'package.json': { scripts: { build: 'acme build' } } };
const node = script => ['run', process.execPath, '-e', script];

// The tests of `check` with real compilers, and of signals, are in the host suite.
test.for([
  [0, 'steps left to do by hand', ['init', '--yes'], UNKNOWN_TOOL, 'acme'],
  [0, 'a dry run', ['remove', '--dry-run'], VALID, 'dry run'],
  [0, 'the answer "no"', ['remove'], VALID, 'Nothing was written'],
  [1, 'an invalid call in expand', ['expand', 'a.js'], INVALID, 'a.js:2:'],
  [1, 'an invalid call in remove', ['remove', '--yes'], INVALID, 'a.js:2:'],
  [1, 'an invalid call in run', node('process.exit(7)'), INVALID, 'a.js:2:'],
  [1, 'a refused change', node("fs.rmSync('a.js')"), VALID, 'a.js was left as it is'],
  [2, 'an unknown option', ['init', '--nope'], VALID, '--nope'],
  [2, 'a missing file', ['expand', 'gone.js'], VALID, 'gone.js'],
  [7, "the tool's own code", node("console.log('ran'); process.exitCode = 7"), VALID, 'ran'],
])('the exit code is %i for %s', ([code, , args, files, printed]) => {
  const { status, output } = create(files).run(process.execPath, [CLI, ...args], { input: 'n\n' });
  expect({ status, output }).toEqual({ status: code, output: expect.stringContaining(printed) });
});
