// What the project and its mirror last agreed on. It is a cache: without it, the mirror is rebuilt.
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { packageVersion } from '../support/package-version.js';
import type { MirrorDirectory } from './directory.js';

/** What the scan of the project learns about a path. It holds until the path changes. */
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
  /** The next run must copy it again, although it has not changed. */
  isStale?: boolean;
  /** A tool made it, and the user has not changed it since. */
  isToolOutput?: boolean;
  /** A tool wrote it or wrote into it, so later runs copy it, even if it is huge or external. */
  isWritten?: boolean;
}

/** By the path in the project, spelled as the disk spells it. */
export type Manifest = Map<string, Agreement>;

/** The project's fingerprint for a path that the mirror must take from the project again. */
export const OUT_OF_SYNC = 'out of sync';

/** Changes with the shape of `Agreement`, which may happen between two builds of one version. */
const FORMAT = 4;

export function loadManifest(directory: MirrorDirectory): Manifest | undefined {
  try {
    const { version, agreements } = JSON.parse(
      readFileSync(directory.file('manifest.json'), 'utf8'),
    ) as { version: string; agreements: [string, Agreement][] };
    if (version !== `${packageVersion()} ${FORMAT}`) return undefined;
    return agreements.every(each => each[1].kind) ? new Map(agreements) : undefined;
  } catch {
    return undefined;
  }
}

export function saveManifest(directory: MirrorDirectory, manifest: Manifest): void {
  const [staged, path] = [directory.file('manifest.tmp'), directory.file('manifest.json')];
  const version = `${packageVersion()} ${FORMAT}`;
  writeFileSync(staged, JSON.stringify({ version, agreements: [...manifest] }));
  renameSync(staged, path);
}
