// What the copy holds. This is a cache: whatever it does not vouch for is copied again or removed.
import { readFileSync, rmSync, writeFileSync, type Stats } from 'node:fs';
import { join } from 'node:path';
import { packageVersion } from '../support/version.js';
import { Place } from './place.js';

export interface Entry {
  kind: 'file' | 'link' | 'folder';
  /** The stamps that the user's file and its copy had when they last agreed. */
  source?: string;
  copy?: string;
  /** Read it again, whatever its stamp. */
  isUnsure?: boolean;
  /** A tool wrote it, or wrote into it. */
  isFromTool?: boolean;
  /** It lies where a build puts its output. */
  isOutput?: boolean;
  /** It lies in a folder that git would ignore. */
  isIgnored?: boolean;
  /** A tool wrote it outside the workspace, so the next run copies it too. */
  isOutside?: boolean;
  /** The places outside the workspace that it names. */
  reaches?: string[];
  outputFolders?: string[];
  /** For a package.json: the installed packages that its copy declares. */
  declared?: string;
}

/** By the path of the user's file. */
export type Manifest = Map<string, Entry>;

/** A user can set a file's time back, but not the time at which it was changed. */
export function stampOf(stats: Stats | undefined): string | undefined {
  return stats && `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs} ${stats.ino}`;
}

export function loadManifest(place: Place): Manifest {
  try {
    const { version, entries } = JSON.parse(
      readFileSync(join(place.folder, 'manifest.json'), 'utf8'),
    ) as {
      version: string;
      entries: [string, Entry][];
    };
    return new Map(version === packageVersion() ? entries.filter(([, { kind }]) => kind) : []);
  } catch {
    return new Map();
  }
}

export function saveManifest(place: Place, manifest: Manifest): void {
  const path = join(place.folder, 'manifest.json');
  rmSync(path, { recursive: true, force: true });
  writeFileSync(path, JSON.stringify({ version: packageVersion(), entries: [...manifest] }));
}
