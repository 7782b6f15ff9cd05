import { existsSync, readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { PACKAGE_NAME } from '../../core/names.js';
import { replaceFiles } from '../../support/replace-files.js';
import { uniqueBy } from '../../support/unique.js';
import { UsageError } from '../../support/usage-error.js';
import { parseArguments } from '../arguments.js';
import { reportUnknownBuild } from './build.js';
import { describeChange } from './diff.js';
import { Project, type Finding } from './project.js';
import { setUpBabel } from './tools/babel.js';
import { setUpBundlers } from './tools/bundlers.js';
import { setUpEditor } from './tools/editor.js';
import { setUpEslint } from './tools/eslint.js';
import { setUpJest } from './tools/jest.js';
import { setUpNext } from './tools/next.js';
import { setUpScripts } from './tools/scripts.js';

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = parseArguments(args, {
    yes: { type: 'boolean', short: 'y' },
    'dry-run': { type: 'boolean' },
  });
  if (positionals.length > 0 || !existsSync('package.json'))
    throw new UsageError(
      'Run `fn-macro init`, with no path, in the folder that has your package.json.',
    );

  const { changes, findings } = plan();
  const list = (heading: string, state: Finding['state']): void => {
    const rows = findings
      .filter(each => each.state === state)
      .map(({ tool, detail }) => `  ${tool}: ${detail}`);
    if (rows.length > 0) console.log([heading, ...uniqueBy(rows, row => row)].join('\n'));
  };

  for (const [file, { before, after }] of changes)
    console.log(`${describeChange(file, before, after)}\n`);
  if (changes.size === 0) console.log('There is nothing to change.');
  else if (values['dry-run']) console.log('This was a dry run. Nothing was written.');
  else if (values.yes || (await agrees(changes.size))) {
    write(changes);
    list('Changed:', 'changed');
  } else console.log('Nothing was written.');

  list('Already set up:', 'set up');
  list('Left to do by hand (see docs/setup.md in the package):', 'by hand');
  list('Note:', 'note');
}

function plan(): Project {
  const project = new Project();
  if (
    Object.keys(project.manifest).length === 0 &&
    readFileSync('package.json', 'utf8').replace(/\s/g, '') !== '{}'
  )
    throw new UsageError('package.json is not valid JSON. Fix it, and try again.');

  for (const setUp of [
    setUpBundlers,
    setUpNext,
    setUpBabel,
    setUpScripts,
    setUpJest,
    setUpEslint,
    setUpEditor,
  ])
    setUp(project);
  reportUnknownBuild(project);
  if (!project.has(PACKAGE_NAME))
    project.report(
      'by hand',
      PACKAGE_NAME,
      'package.json does not list it. Install it as a development dependency.',
    );
  return project;
}

async function agrees(count: number): Promise<boolean> {
  process.stdout.write(`Write ${count === 1 ? 'this file' : `these ${count} files`}? [y/N] `);
  const lines = createInterface({ input: process.stdin });
  for await (const answer of lines) {
    process.stdin.destroy();
    return /^y(?:es)?$/i.test(answer.trim());
  }
  console.log();
  throw new UsageError(
    'No answer came, so nothing was written. Pass --yes to write without being asked.',
  );
}

function write(changes: Project['changes']): void {
  for (const [file, { before }] of changes) {
    if ((existsSync(file) ? readFileSync(file, 'utf8') : undefined) !== before)
      throw new UsageError(
        `${file} has changed since it was read, so nothing was written. Run this again.`,
      );
  }
  replaceFiles(new Map(Array.from(changes, ([file, { after }]) => [file, Buffer.from(after)])));
}
