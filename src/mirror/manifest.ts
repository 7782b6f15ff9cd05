// What the project and its mirror last agreed on. It is a cache: without it, the mirror is rebuilt.
import { existsSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { buildVersion } from '../support/package-version.js';
import type { MirrorDirectory } from './directory.js';

/** What the scan of the project learns about a path. It holds until the path or the files around it change. */
export interface Facts {
  kind: 'file' | 'folder' | 'link';
  /** For a link, its target in the mirror. */
  target?: string;
  /** A link that stands in for the user's own folder, package or pipe. */
  isStandIn?: boolean;
  /** The `node_modules` in this folder, if it has one, holds installed packages. */
  isPackage?: boolean;
  /** The file imports the macro, so the mirror holds its expansion. */
  isExpanded?: boolean;
  /** The file lies where a build puts its output. */
  isOutput?: boolean;
  /** The outermost folder above the file that git ignores. */
  ignoredFolder?: string;
  /** The paths outside the workspace that the file names. */
  externalPaths?: string[];
  /** For a tsconfig file, the folders to which it sends output. */
  outputFolders?: string[];
  /** For a package.json, a hash of the installed packages that it lists in the mirror. */
  declared?: string;
  /** The macro's errors in the file, and a warning for each import that cannot be expanded. */
  errors?: string[];
  warnings?: string[];
}

export interface Agreement extends Facts {
  /** The fingerprint on each side. */
  project: string | undefined;
  mirror: string | undefined;
  /** A hash of the mirror's file, unless it is large. */
  hash?: string;
  /** For the main file of a database, a hash of what it and its logs hold. */
  databaseHash?: string;
  /** The next run must copy it again, although it has not changed. */
  isStale?: boolean;
  /** A tool made it, and the user has not changed it since. */
  isToolOutput?: boolean;
  /** A tool wrote it or wrote into it, so later runs copy it, even if it is huge or external. */
  isWritten?: boolean;
}

/** The project's fingerprint for a path that the mirror must take from the project again. */
export const OUT_OF_SYNC = 'out of sync';

/** Changes with the shape of the file, which may happen between two builds of one version. */
const FORMAT = 6;
const FILE = 'manifest.json';

/** A path with `null` has been removed. */
type Line = [path: string, agreement: Agreement | null][];

/**
 * By the path in the project, spelled as the disk spells it.
 *
 * Its file is a log, so that a save after one edit does not write every path again. After the
 * version, each line is a JSON list of the paths that one save changed. A last line of `null` says
 * that the log no longer describes the mirror.
 */
export class Manifest extends Map<string, Readonly<Agreement>> {
  readonly #directory: MirrorDirectory;
  readonly #unsaved = new Set<string>();
  /** How many more entries the log takes before it is written afresh. */
  #room = 0;

  /** It is empty if the file is missing, outdated, damaged or another version's. */
  constructor(directory: MirrorDirectory) {
    super();
    this.#directory = directory;
    try {
      this.#load();
    } catch {
      this.clear();
    }
  }

  #load(): void {
    // On a large file, this decoder is twice as fast as that of `readFileSync`.
    const log = new TextDecoder().decode(readFileSync(this.#directory.file(FILE)));
    const [version, ...lines] = log.split('\n');
    // If we were killed in a save, its line is cut off, and the state before it holds.
    const isCutOff = lines.pop() !== '';
    if (version !== header() || lines.at(-1) === 'null') return;
    let count = lines.length;
    for (const text of lines) {
      const line = (JSON.parse(text) ?? []) as Line;
      count += line.length;
      line.forEach(entry => {
        if (entry[1] === null) super.delete(entry[0]);
        else if (entry[1].kind) super.set(entry[0], entry[1]);
        else throw new Error('The manifest is damaged.');
      });
    }
    this.#room = isCutOff ? 0 : this.#maxEntries - count;
  }

  get #maxEntries(): number {
    return this.size * 1.1 + 20;
  }

  override set(path: string, agreement: Agreement): this {
    this.#unsaved.add(path);
    return super.set(path, agreement);
  }

  override delete(path: string): boolean {
    this.#unsaved.add(path);
    return super.delete(path);
  }

  override clear(): void {
    this.#room = 0;
    super.clear();
  }

  /** Changes an agreement in place, if the path has one. */
  amend(path: string, fields: Partial<Agreement>): void {
    const agreed = this.get(path);
    if (agreed) this.set(path, Object.assign(agreed, fields));
  }

  /** Until the next save, no later run trusts the file. */
  markOutdated(): void {
    if (!this.#append(null)) rmSync(this.#directory.file(FILE), { recursive: true, force: true });
  }

  save(): void {
    if (!this.#append([...this.#unsaved])) {
      const staged = this.#directory.file('manifest.tmp');
      writeFileSync(staged, `${header()}\n${JSON.stringify([...this])}\n`);
      renameSync(staged, this.#directory.file(FILE));
      this.#room = this.#maxEntries - this.size;
    }
    this.#unsaved.clear();
  }

  /** False if the log is full, gone or cannot take the line. It must then be written afresh. */
  #append(paths: string[] | null): boolean {
    this.#room -= 1 + (paths?.length ?? 0);
    const file = this.#directory.file(FILE);
    if (this.#room < 0 || !existsSync(file)) return false;
    const line: Line | null = paths && paths.map(path => [path, this.get(path) ?? null]);
    try {
      writeFileSync(file, `${JSON.stringify(line)}\n`, { flag: 'a' });
      return true;
    } catch {
      this.#room = 0;
      return false;
    }
  }
}

function header(): string {
  return `${buildVersion()} ${FORMAT}`;
}
