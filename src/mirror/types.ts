// The project is the user's files. The mirror is their copy, with each call expanded.
import type { MirrorDirectory } from './directory.js';
import type { Version } from './files.js';
import type { Agreement, Facts, Manifest } from './manifest.js';

/** `tsc` is `run` for a TypeScript compiler. Each purpose has a mirror of its own. */
export type Purpose = 'run' | 'tsc' | 'check';

export type Phase =
  /** Before the tool starts, if the last run was killed: delivers what its tool wrote. */
  | 'recover'
  /** Before the tool starts. */
  | 'start'
  /** While the tool runs. What cannot be delivered yet is tried again. */
  | 'watch'
  /** The same, with deletions, as the tool is about to run git. */
  | 'git'
  /** After the tool has ended. */
  | 'end';

export interface Mirror {
  directory: MirrorDirectory;
  purpose: Purpose;
  /** The workspace's folder. */
  root: string;
  /** More paths to mirror, which the command names. */
  namedPaths: string[];
  manifest: Manifest;
  /** The folders that are mirrored with all that they hold. */
  folders: Set<string>;
  startedAt: number;
  /** When the last run ended. */
  lastUsedAt: number;
  /** The path and fingerprint of each file that this run has delivered. */
  delivered: Set<string>;
  /** The changes that this run has given up on. Any one of them fails it. */
  refusals: number;
  /** The tool has written to a database, and the user has been told. */
  hasWrittenDatabase?: boolean;
}

/** A file, folder or link of the project, and what the mirror should hold for it. */
export interface ProjectEntry {
  version: Version;
  facts: Facts;
  /** The outermost folder above it that git ignores. */
  ignoredFolder?: string;
  /** The packages that can be imported from its folder. */
  installed?: string[];
  /** The mirror's text, if the scan had to read the file. */
  contents?: Buffer;
  /** The mirror needs it again, even if it has not changed. */
  isStale?: boolean;
  /** It is outside the mirrored paths, so the tool could not read it. */
  isUnseen?: boolean;
}

export interface ProjectScan {
  entries: Map<string, ProjectEntry>;
  folders: Set<string>;
  outputFolders: string[];
  /** Build info and our own staged files, which are never mirrored. */
  skipped: string[];
}

/** All paths are the project's. */
export interface MirrorScan {
  versions: Map<string, Version>;
  /** The paths that lie among installed packages. */
  installed: Set<string>;
  /** What tools keep to save work in their next run. It is never delivered. */
  toolCaches: string[];
  /** These are the mirror's paths. */
  unreadableNames: string[];
}

/** A mirror, and what one pass of the sync has seen on each side. */
export interface Sides {
  mirror: Mirror;
  project: ProjectScan;
  scan: MirrorScan;
}

/** A path on which the two sides no longer agree. */
export interface Mismatch {
  path: string;
  lastSynced: Readonly<Agreement> | undefined;
  project: ProjectEntry | undefined;
  mirror: Version | undefined;
}

/** Where the project's version of a path came from. */
export type Origin =
  /** The user wrote it, and it has calls. */
  | 'source'
  /** The user wrote it without calls, or there is none yet. */
  | 'plain'
  /** A build or a tool made it, so a tool may replace or delete it. */
  | 'output'
  /** It has calls, and may be a source or old output. */
  | 'unknown'
  /** It lies outside the mirrored paths, so the tool could not read it. */
  | 'unseen'
  /** A package manager installed it. */
  | 'package'
  /** The mirror has only a link to it. */
  | 'linked';

/** What only its contents can tell about the mirror's version of a path. */
export interface Findings {
  /** The file with calls that expands to it, and the hash of that expansion. */
  source?: { contents: Buffer; hash: string };
  /** The tool has written calls of its own. */
  isRegenerated?: boolean;
  /** It holds nothing that the project lacks. */
  isSame?: boolean;
  /** Why it has no counterpart in the project. */
  flaw?:
    | 'unmappable'
    | 'movedAndSaved'
    | 'expansionOverLink'
    | 'copiedLink'
    | 'bundledPackage'
    | 'tooLarge'
    | 'busy'
    | 'unreadable';
  /** For a copied link, the path for which we made it. */
  standsFor?: string;
  /** Why it is unreadable. */
  error?: Error;
}

/** A mismatch, with all that the decision needs to know about it. */
export interface Change extends Mismatch {
  origin: Origin;
  found: Findings;
  /** The file with calls whose expansion the tool has moved here. */
  movedFrom?: string;
  /** The same, and nothing is left at the old path. */
  isRename?: boolean;
  /** The tool has moved this file's expansion elsewhere, or renamed a plain file and reused its name. */
  isMoved?: boolean;
}
