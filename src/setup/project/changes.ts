// The file changes that `init` or `remove` plans. They are shown, confirmed, then written all or none.
import { isUtf8 } from 'node:buffer';
import { randomUUID } from 'node:crypto';
import {
  copyFileSync,
  existsSync,
  linkSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  unlinkSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { structuredPatch } from 'diff';
import { resolveRealPath } from '../../support/paths.js';
import { replaceFiles } from '../../support/replace-files.js';
import { UsageError } from '../../support/usage-error.js';
import { decode } from '../../transform/read/encoding.js';
import { displayPath } from './report.js';

export interface Options {
  yes?: boolean;
  'dry-run'?: boolean;
}

/** A missing `before` creates the file, and a missing `after` deletes it. */
interface Change {
  before: Buffer | undefined;
  after: Buffer | undefined;
}

export class Changes {
  /** By real path, so that two links to one file share one change. */
  readonly #files = new Map<string, Change>();

  /** The file's content once the planned changes are made. */
  read(path: string): Buffer | undefined {
    const change = this.#files.get(resolveRealPath(path));
    return change ? change.after : readIfPresent(path);
  }

  has(path: string): boolean {
    return this.#files.has(resolveRealPath(path));
  }

  listPaths(): string[] {
    return [...this.#files.keys()];
  }

  /** `before` is the content that `after` was made from. */
  plan(path: string, before: Buffer | undefined, after: Buffer | undefined): void {
    const real = resolveRealPath(path);
    const change = { before, ...this.#files.get(real), after };
    if (isSame(change.before, after)) this.#files.delete(real);
    else this.#files.set(real, change);
  }

  /** `change` gives the new text, or nothing to delete the file. A file that is not UTF-8 stays. */
  edit(path: string, change: (text: string) => string | undefined): void {
    const before = this.read(path);
    if (!before || !isUtf8(before)) return;
    const after = change(before.toString());
    this.plan(path, before, after === undefined ? undefined : Buffer.from(after));
  }

  /** Shows the diff, asks, and writes. Tells whether the files now are as planned. */
  async apply(options: Options): Promise<boolean> {
    for (const [path, change] of this.#files) console.log(`${formatDiff(path, change)}\n`);
    if (this.#files.size === 0) {
      console.log('There is nothing to change.');
      return true;
    }
    if (options['dry-run']) {
      console.log('This was a dry run. Nothing was written.');
      return false;
    }
    if (!options.yes && !(await confirm(this.#files.size))) {
      console.log('Nothing was written.');
      return false;
    }
    withoutInterruption(() => writeAll(this.#files));
    return true;
  }
}

function readIfPresent(path: string): Buffer | undefined {
  return existsSync(path) && statSync(path).isFile() ? readFileSync(path) : undefined;
}

function isSame(a: Buffer | undefined, b: Buffer | undefined): boolean {
  return a && b ? a.equals(b) : a === b;
}

function formatDiff(path: string, { before, after }: Change): string {
  const [oldText = '', newText = ''] = [before, after].map(each => each && decode(each).text);
  const { hunks } = structuredPatch('', '', oldText, newText, '', '', { context: 2 });
  return [
    `--- ${before ? displayPath(path) : '/dev/null'}`,
    `+++ ${after ? displayPath(path) : '/dev/null'}`,
    ...hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
      `@@ -${oldStart},${oldLines} +${newStart},${newLines} @@`,
      ...lines,
    ]),
  ].join('\n');
}

async function confirm(count: number): Promise<boolean> {
  process.stdout.write(`Write ${count === 1 ? 'this file' : `these ${count} files`}? [y/N] `);
  for await (const answer of createInterface({ input: process.stdin })) {
    process.stdin.destroy();
    return /^y(?:es)?$/i.test(answer.trim());
  }
  console.log();
  throw new UsageError(
    'No answer came, so nothing was written. Pass --yes to write without being asked.',
  );
}

/** While a signal has a listener, it cannot end the process in the middle of synchronous code. */
function withoutInterruption(action: () => void): void {
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'];
  const ignore = (): void => {};
  for (const signal of signals) process.on(signal, ignore);
  try {
    action();
  } finally {
    for (const signal of signals) process.off(signal, ignore);
  }
}

/** Each old file keeps a second name until all changes are made, so a failure can be rolled back. */
function writeAll(files: Map<string, Change>): void {
  for (const [path, { before }] of files) {
    if (!isSame(readIfPresent(path), before))
      throw new UsageError(
        `${displayPath(path)} has changed since it was read, so nothing was written. Run this again.`,
      );
  }

  const backups = new Map<string, string>();
  try {
    const contents = new Map<string, Buffer>();
    for (const [path, { before, after }] of files) {
      if (before) backups.set(path, backUp(path));
      if (after) contents.set(path, after);
    }
    replaceFiles(contents);
    for (const [path, { after }] of files) if (!after) unlinkSync(path);
  } catch (error) {
    const stuck = [...files].flatMap(([path, change]) => rollBack(path, change, backups.get(path)));
    const outcome =
      stuck.length > 0 ? stuck.join('\n') : 'Nothing was changed. Fix that, and run this again.';
    throw new UsageError(`Could not write the changes: ${(error as Error).message}\n${outcome}`);
  }
  for (const backup of backups.values()) rmSync(backup);
}

function backUp(path: string): string {
  const backup = join(dirname(path), `.fn-macro-${randomUUID()}`);
  try {
    linkSync(path, backup);
  } catch {
    // Some file systems have no hard links.
    copyFileSync(path, backup);
  }
  return backup;
}

/** Gives a message if the file could not be restored. */
function rollBack(path: string, { before }: Change, backup: string | undefined): string[] {
  try {
    if (!before) rmSync(path, { force: true });
    if (!backup) return [];
    if (isSame(readIfPresent(path), before)) rmSync(backup);
    else renameSync(backup, path);
    return [];
  } catch {
    const fix = backup ? `Its old content is in ${displayPath(backup)}.` : 'Delete it.';
    return [`${displayPath(path)} could not be restored. ${fix}`];
  }
}
