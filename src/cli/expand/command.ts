import { readFileSync, statSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { replaceFiles } from '../../support/replace-files.js';
import { UsageError } from '../../support/usage-error.js';
import { decode } from '../../transform/read/encoding.js';
import { SUPPORTED_ID } from '../../transform/read/language.js';
import { describeImports, nameToReadBy } from '../../transform/read/pages.js';
import { parseArguments } from '../arguments.js';
import { expandFile, guessName, type Expansion } from './expand-file.js';
import { findFiles } from './find-files.js';
import { setUpLeft } from './set-up-left.js';

/** A larger file is data, unless its name says that it is code. */
const LARGEST_TEXT = 2 ** 27;

export async function run(args: string[]): Promise<void> {
  const { values, positionals: paths } = parseArguments(args, { write: { type: 'boolean' } });
  const readsInput = paths.length === 0 || paths.join() === '-';
  if (readsInput && (values.write || process.stdin.isTTY)) {
    throw new UsageError(
      'Name the files or folders to expand, as in `fn-macro expand --write src`.',
    );
  }

  const files = readsInput ? [] : findFiles(paths);
  const { results, leftovers } = readsInput ? await expandInput() : expandPaths(paths, files);
  const errors = results.flatMap(result => result.errors);
  if (errors.length > 0) {
    console.error(`${errors.join('\n')}\n${count(errors.length, 'error')}. Nothing was written.`);
    process.exitCode = 1;
    return;
  }

  for (const note of [...results.flatMap(result => result.notes), ...leftovers])
    console.error(note);
  const changed = results.filter(result => result.isChanged);
  if (values.write) {
    replaceFiles(new Map(changed.map(({ name, output }) => [name, output])));
    const calls = changed.reduce((sum, result) => sum + result.calls, 0);
    console.log(
      `Expanded ${count(calls, 'call')} in ${count(changed.length, 'file')}, of ${results.length} read.`,
    );
    if (changed.length > 0)
      console.log('Run your formatter now: the arrows keep the layout of the calls.');
    const left = setUpLeft(paths, files);
    if (left.length > 0)
      console.log(['Once no file has calls, remove this set-up:', ...left].join('\n'));
  } else if (readsInput || (paths.length === 1 && results[0]?.name === paths[0])) {
    process.stdout.write(results[0]!.output);
  } else {
    for (const { name, output } of changed) console.log(`==> ${name} <==\n${decode(output).text}`);
  }
}

interface Outcome {
  results: Expansion[];
  /** Remarks on the files that are in no language that can be expanded. */
  leftovers: string[];
}

async function expandInput(): Promise<Outcome> {
  const bytes = await buffer(process.stdin);
  return { results: [expandFile('<stdin>', guessName(bytes), bytes)], leftovers: [] };
}

function expandPaths(paths: string[], files: string[]): Outcome {
  const outcome: Outcome = { results: [], leftovers: [] };
  for (const path of files) {
    const isData = !SUPPORTED_ID.test(path) && statSync(path).size > LARGEST_TEXT;
    const bytes = isData ? Buffer.alloc(0) : readFileSync(path);
    const readBy = nameToReadBy(path, bytes);
    if (readBy) {
      outcome.results.push(expandFile(path, readBy, bytes));
      continue;
    }
    const text = decode(bytes).text.replaceAll('\0', '');
    // A notebook holds its code in JSON strings.
    const imports = describeImports(
      path,
      path.endsWith('.ipynb') ? text.replaceAll('\\"', '"') : text,
    );
    outcome.leftovers.push(...imports);
    if (paths.includes(path)) {
      if (imports.length > 0) throw new UsageError(imports.join('\n'));
      throw new UsageError(
        `"${path}" is not JavaScript, TypeScript, a component or HTML, to judge by its name.`,
      );
    }
  }
  return outcome;
}

function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`;
}
