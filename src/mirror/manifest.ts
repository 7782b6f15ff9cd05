// What the project and its mirror last agreed on. It is a cache: without it, the mirror is rebuilt.
import { readFileSync, rmSync } from 'node:fs';
import { buildVersion } from '../support/package-version.js';
import { writeAtomically } from '../support/write-atomically.js';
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
  /** `check` need not parse the file again to look for a forgotten `fn`. */
  hasNoStray?: boolean;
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
const FORMAT = 7;
const FILE = 'manifest.json';

interface Saved {
  version: string;
  entries: [path: string, agreement: Agreement][];
}

/** By the path in the project, spelled as the disk spells it. */
export class Manifest extends Map<string, Readonly<Agreement>> {
  readonly #directory: MirrorDirectory;

  constructor(directory: MirrorDirectory) {
    super(load(directory.file(FILE)));
    this.#directory = directory;
  }

  /** Changes an agreement in place, if the path has one. */
  amend(path: string, fields: Partial<Agreement>): void {
    const lastSynced = this.get(path);
    if (lastSynced) Object.assign(lastSynced, fields);
  }

  /** Until the next save, a later run finds no manifest. */
  markOutdated(): void {
    rmSync(this.#directory.file(FILE), { recursive: true, force: true });
  }

  save(): void {
    const saved: Saved = { version: currentVersion(), entries: [...this] };
    const temporary = this.#directory.file('manifest.tmp');
    writeAtomically(this.#directory.file(FILE), JSON.stringify(saved), temporary);
  }
}

/** A file that is missing, damaged or another version's has no entries. */
function load(file: string): Saved['entries'] {
  try {
    const { version, entries } = JSON.parse(readFileSync(file, 'utf8')) as Saved;
    return version === currentVersion() && entries.every(entry => entry[1].kind) ? entries : [];
  } catch {
    // Damage can take any form, and the mirror is rebuilt without the file.
    return [];
  }
}

function currentVersion(): string {
  return `${buildVersion()} ${FORMAT}`;
}
