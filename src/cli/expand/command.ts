import { buffer } from 'node:stream/consumers';
import { writeAllOrNone } from '../../support/transaction.js';
import { UsageError } from '../../support/usage-error.js';
import { decode } from '../../transform/read/encoding.js';
import { parseArguments } from '../arguments.js';
import { count, expandInput, expandPath, reportErrors } from './expand-file.js';
import { findFiles } from '../../support/find-files.js';

export async function run(args: string[]): Promise<void> {
  const { values, positionals: paths } = parseArguments(args, { write: { type: 'boolean' } });
  const readsInput = paths.length === 0 || paths.join() === '-';
  if (readsInput && (values.write || process.stdin.isTTY)) {
    throw new UsageError(
      'No file was named. Name the files or folders to expand, as in `fn-macro expand --write src`.',
    );
  }

  const files = readsInput
    ? [expandInput(await buffer(process.stdin))]
    : findFiles(paths).map(file => expandPath(file));
  const refused = files.find(({ name, isCode }) => !isCode && paths.includes(name));
  if (refused)
    throw new UsageError(
      refused.notes.join('\n') ||
        `"${refused.name}" is not JavaScript, TypeScript, a component or HTML, to judge by its name. Rename it, or pass its text on standard input.`,
    );
  if (reportErrors(files.flatMap(({ errors }) => errors))) return;
  const codeFirst = files.toSorted((a, b) => Number(b.isCode) - Number(a.isCode));
  for (const note of codeFirst.flatMap(({ notes }) => notes)) console.error(note);

  const [first] = files;
  const changed = new Map(
    files.flatMap(({ name, input, output }) =>
      output ? [[name, { before: input, after: output }]] : [],
    ),
  );
  if (values.write) {
    writeAllOrNone(changed);
    const calls = files.reduce((sum, file) => sum + file.calls, 0);
    const read = files.filter(({ isCode }) => isCode).length;
    console.log(
      `Expanded ${count(calls, 'call')} in ${count(changed.size, 'file')}, of ${read} read.`,
    );
    if (changed.size > 0)
      console.log('Run your formatter now: the arrows keep the layout of the calls.');
    console.log('To take the set-up out of your configs and scripts too, run `fn-macro remove`.');
  } else if (first && (readsInput || (paths.length === 1 && first.name === paths[0]))) {
    process.stdout.write(first.output ?? first.input);
  } else {
    for (const [name, { after }] of changed) console.log(`==> ${name} <==\n${decode(after).text}`);
  }
}
