import { basename } from 'node:path';
import { argumentInCopy, placeNamedBy } from '../../mirror/in/arguments.js';
import { copyIn } from '../../mirror/in/copy-in.js';
import { saveManifest } from '../../mirror/manifest.js';
import { assertIntact, environmentFor, openMirror, tidyUp } from '../../mirror/mirror.js';
import { copyOut } from '../../mirror/out/copy-out.js';
import { createUnmirror } from '../../mirror/out/paths-in-text.js';
import { homeOfCopies } from '../../mirror/place.js';
import type { State } from '../../mirror/state.js';
import { isInside } from '../../support/paths.js';
import { UsageError } from '../../support/usage-error.js';
import { relay } from './output.js';
import { createPlaceMapper } from './places-in-output.js';
import { endAs, startTool, wantsColour } from './tool.js';

/** A tool that ends sooner is no watcher, and is spared the cost of one. */
const WATCH_AFTER_MS = 1000;
const COMPILER = /^(?:(?:vue-)?tsc|tsgo)(?:\.\w+)?$/;

export async function run(args: string[]): Promise<void> {
  const words = args[0] === '--' ? args.slice(1) : args;
  if (words.length === 0 || words[0]!.startsWith('-'))
    throw new UsageError('Name the command to run, as in `fn-macro run tsc -b`.');

  // A script that `fn-macro run npm test` started is in the copy already.
  if (isInside(homeOfCopies(), process.cwd())) {
    const { child, ended } = startTool(words, process.cwd(), process.env);
    const rests = [
      relay(child.stdout!, process.stdout, String),
      relay(child.stderr!, process.stderr, String),
    ];
    const ending = await ended;
    await Promise.all(rests.map(rest => rest()));
    return endAs(ending);
  }

  const isCompiler = words.slice(0, 2).some(word => COMPILER.test(basename(word)));
  const state = openMirror(process.cwd(), isCompiler ? 'tsc' : 'run', words.flatMap(placeNamedBy));
  say([...state.unreadable.values()].flat());
  if (state.mistakes.size > 0) {
    sayMistakes(state);
    tidyUp(state);
    process.exitCode = 1;
    return;
  }
  // Not every tsc heeds FORCE_COLOR.
  const isPretty = isCompiler && wantsColour() && !words.some(word => /^--pretty/i.test(word));
  await runInCopy(
    [...words.map(word => argumentInCopy(word, state)), ...(isPretty ? ['--pretty'] : [])],
    state,
  );
}

async function runInCopy(words: string[], state: State): Promise<void> {
  const cwd = state.place.toCopy(process.cwd());
  const { child, ended } = startTool(words, cwd, environmentFor(state));
  if (child.pid) state.place.lock(child.pid);

  const unmirror = createUnmirror(state);
  const rests = (['stdout', 'stderr'] as const).map(name => {
    const mapPlaces = createPlaceMapper(state);
    return relay(child[name]!, process[name], line => mapPlaces(unmirror(line, [cwd])));
  });
  tidyUp(state);

  let failure: unknown;
  let watching: Promise<{ close(): Promise<void> }> | undefined;
  const timer = setTimeout(() => {
    const fail = (error: unknown): void => {
      failure ??= error;
      child.kill();
    };
    watching = import('../../mirror/watch.js').then(({ watchMirror }) =>
      watchMirror(state, true, () => exchange(state), fail),
    );
  }, WATCH_AFTER_MS);

  const ending = await ended;
  clearTimeout(timer);
  await (await watching)?.close();
  await Promise.all(rests.map(rest => rest()));
  if (failure) throw failure;
  assertIntact(state);
  say(copyOut(state, true));
  if (state.hasToolWritten) saveManifest(state.place, state.manifest);
  return endAs(ending);
}

/** Output goes first, or a change of the user's could overwrite it unseen. */
function exchange(state: State): void {
  assertIntact(state);
  say(copyOut(state, false));
  // Not after any change, since what is printed may go to a log in the workspace.
  if (copyIn(state, true).some(path => state.mistakes.has(path))) sayMistakes(state);
}

function say(notes: string[]): void {
  for (const note of notes) console.error(`fn-macro: ${note}`);
}

function sayMistakes({ mistakes }: State): void {
  for (const message of [...mistakes.values()].flat()) console.error(`${message}\n`);
}
