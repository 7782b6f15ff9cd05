// What the processes of one `run --in-place` share: a temporary folder of small records. They must
// share it, because one process may read a source and another write it.
import fs from 'node:fs';
import { join } from 'node:path';
import { threadId } from 'node:worker_threads';
import { writeAtomically } from '../support/write-atomically.js';

export const SESSION_VARIABLE = 'FN_MACRO_IN_PLACE';

/** The value of `SESSION_VARIABLE`, as JSON. */
export interface Settings {
  folder: string;
  /** Where the command was started. */
  cwd: string;
  /** The options without which Node cannot load our package, as under Yarn PnP. */
  execArgv: string[];
}

interface Failure {
  message: string;
  /** The invalid source. The failure ends when that changes. */
  source?: { path: string; hash: string };
}

/** The oldest record, so a temp cleaner removes it first. */
const CANARY = 'canary';
const NODE_STARTED = 'node-started';
const INODE = 'inode-';
const FAILURE = 'failure-';

export class Session {
  readonly settings: Settings;

  constructor(settings: Settings) {
    this.settings = settings;
  }

  /** The session of the command above this process, if there is one. */
  static inherit(): Session | undefined {
    const settings = process.env[SESSION_VARIABLE];
    return settings === undefined ? undefined : new Session(JSON.parse(settings) as Settings);
  }

  start(): void {
    this.#write(CANARY, '');
  }

  /** False once records may be missing, as in a daemon that outlives the command. */
  get isIntact(): boolean {
    return this.#has(CANARY);
  }

  get hasNodeStarted(): boolean {
    return this.#has(NODE_STARTED);
  }

  recordNodeStart(): void {
    if (this.isIntact && !this.hasNodeStarted) this.#write(NODE_STARTED, '');
  }

  /** By path, since an editor's save replaces the inode. By inode, since a file may be renamed or linked. */
  recordServed(path: string, source: Buffer): void {
    if (!this.isIntact) return;
    this.#write(`served-${hash(path)}`, source);
    this.#write(inodeRecord(path), path);
  }

  wasServed(path: string): boolean {
    return this.#has(`served-${hash(path)}`);
  }

  /** The text that `path` had when its expansion was last served. */
  readServed(path: string): Buffer | undefined {
    return this.#read(`served-${hash(path)}`);
  }

  /** Each source that was served, with the file that holds its last served text. */
  listServed(): { path: string; copy: string }[] {
    return [...new Set(this.#readAll(INODE))].map(path => ({
      path,
      copy: join(this.settings.folder, `served-${hash(path)}`),
    }));
  }

  /** The path at which the expansion of this very file was served. */
  findServedPath(path: string): string | undefined {
    return this.#read(inodeRecord(path))?.toString();
  }

  /** The tool itself wrote this file with calls, so it may also delete it. */
  recordGenerated(path: string, text: Buffer): void {
    this.#write(`generated-${hash(path, text)}`, '');
  }

  isGenerated(path: string, text: Buffer): boolean {
    return this.#has(`generated-${hash(path, text)}`);
  }

  /** Prints a message, once for each save of its source, and makes the command fail. */
  fail(message: string, invalid?: { path: string; text: Buffer; savedAt: number }): void {
    const name = FAILURE + hash(message, String(invalid?.savedAt));
    if (this.#has(name)) return;
    const source = invalid && { path: invalid.path, hash: hash(invalid.text) };
    this.#write(name, JSON.stringify({ message, source } satisfies Failure));
    print(message);
  }

  /** The messages of the failures that still stand. */
  listFailures(): string[] {
    const messages = this.#readAll(FAILURE)
      .map(record => JSON.parse(record) as Failure)
      .filter(({ source }) => !source || hash(readIfPresent(source.path) ?? '') === source.hash)
      .map(({ message }) => message);
    return [...new Set(messages)];
  }

  /** Returns a file that holds an expansion, for a tool that wants a descriptor. */
  storeExpansion(path: string, expansion: Buffer): string {
    const name = `expansion-${hash(path, expansion)}`;
    if (!this.#has(name)) this.#write(name, expansion);
    return join(this.settings.folder, name);
  }

  #has(name: string): boolean {
    return fs.existsSync(join(this.settings.folder, name));
  }

  #read(name: string): Buffer | undefined {
    return readIfPresent(join(this.settings.folder, name));
  }

  #readAll(prefix: string): string[] {
    const names = this.isIntact ? fs.readdirSync(this.settings.folder) : [];
    return names.filter(name => name.startsWith(prefix)).map(name => String(this.#read(name)));
  }

  #write(name: string, content: Buffer | string): void {
    const { folder } = this.settings;
    const temporary = join(folder, `writing-${process.pid}-${threadId}`);
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    writeAtomically(join(folder, name), content, temporary);
  }
}

/** Straight to the descriptor, since a tool may have replaced `console` or may be about to exit. */
export function print(message: string): void {
  try {
    fs.writeSync(2, `${message}\n`);
  } catch {
    // The pipe is full or closed. What fails the command is also thrown or recorded.
  }
}

function inodeRecord(path: string): string {
  // On Windows an inode can be too large for a number, and neighbours would round to the same one.
  const stats = fs.statSync(path, { bigint: true, throwIfNoEntry: false });
  return INODE + (stats ? `${stats.dev}-${stats.ino}` : hash(path));
}

function readIfPresent(path: string): Buffer | undefined {
  return fs.existsSync(path) ? fs.readFileSync(path) : undefined;
}

function hash(...parts: (Buffer | string)[]): string {
  // Loaded on demand, since it would add to the start of every process.
  const digest = process.getBuiltinModule('node:crypto').createHash('sha256');
  for (const part of parts) digest.update(part);
  return digest.digest('hex').slice(0, 32);
}
