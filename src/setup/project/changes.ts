// The file changes that `init` or `remove` plans. They are shown, confirmed, then written all or none.
import { isUtf8 } from 'node:buffer';
import { rmdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { createInterface } from 'node:readline';
import { isInside, resolveRealPath, tryLstat, tryReadDir } from '../../support/paths.js';
import {
  isSame,
  readIfPresent,
  writeAllOrNone,
  type FileChange,
} from '../../support/transaction.js';
import { UsageError } from '../../support/usage-error.js';
import { decode } from '../../transform/read/encoding.js';
import { formatHunks } from './hunks.js';
import { displayPath } from './report.js';

export interface ChangeOptions {
  yes?: boolean;
  'dry-run'?: boolean;
}

export class Changes {
  /** By real path, so that two links to one file share one change. */
  readonly #files = new Map<string, FileChange>();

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
  async apply(options: ChangeOptions): Promise<boolean> {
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
    try {
      writeAllOrNone(this.#files);
    } finally {
      for (const path of this.#files.keys()) removeIfEmpty(dirname(path));
    }
    return true;
  }
}

/** Removes the project's folders that held only a file that was deleted, or rolled back. */
function removeIfEmpty(folder: string): void {
  const isEmpty = tryLstat(folder)?.isDirectory() && tryReadDir(folder).length === 0;
  if (!isEmpty || !isInside(resolveRealPath('.'), dirname(folder))) return;
  try {
    rmdirSync(folder);
  } catch (error) {
    console.error(`The empty folder ${displayPath(folder)} is left: ${(error as Error).message}`);
  }
  removeIfEmpty(dirname(folder));
}

function formatDiff(path: string, { before, after }: FileChange): string {
  const [oldText = '', newText = ''] = [before, after].map(each => each && decode(each).text);
  return [
    `--- ${before ? displayPath(path) : '/dev/null'}`,
    `+++ ${after ? displayPath(path) : '/dev/null'}`,
    ...formatHunks(oldText, newText),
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
