// Lists what the mirror holds. It changes nothing.
import { hasCode } from '../../support/errors.js';
import { joinName } from '../../support/paths.js';
import { listFolder, listNames, readHead, readVersion } from '../files.js';
import { isBuildInfo, isToolCache } from '../output.js';
import type { Mirror, MirrorScan } from '../types.js';

export function scanMirror({ directory, manifest }: Mirror): MirrorScan {
  const scan: MirrorScan = {
    versions: new Map(),
    installed: new Set(),
    toolCaches: [],
    unreadableNames: [],
  };

  function visit(mirrorPath: string, isInstalled: boolean): void {
    const path = directory.toProject(mirrorPath);
    const version = readVersion(mirrorPath);
    if (!version && mirrorPath.includes('\uFFFD')) scan.unreadableNames.push(mirrorPath);
    if (!version) return;
    // A tool's socket or pipe means nothing outside the mirror.
    if (version.kind === 'special') return void scan.toolCaches.push(path);
    const lastSynced = manifest.get(path);
    const isNew = lastSynced === undefined;

    if (lastSynced?.kind === 'link' && lastSynced.mirror === version.fingerprint) {
      // On Windows, this may be a plain copy in place of a link.
      scan.versions.set(path, version);
    } else if (isNew && isInstalled && (version.kind === 'file' || isToolCache(path))) {
      scan.toolCaches.push(path);
    } else if (isNew && version.kind === 'file' && holdsBuildInfo(mirrorPath)) {
      scan.toolCaches.push(path);
    } else {
      scan.versions.set(path, version);
      if (isInstalled) scan.installed.add(path);
      // A package that the tool wrote is one change, however many files it has.
      if (version.kind === 'folder' && !isInstalled) visitFolder(mirrorPath, path);
    }
  }

  function visitFolder(mirrorPath: string, path: string): void {
    const isPackage = manifest.get(path)?.isPackage === true;
    for (const name of listNames(mirrorPath)) {
      const child = joinName(mirrorPath, name);
      if (isPackage && name === 'node_modules' && readVersion(child)?.kind === 'folder')
        visitPackages(child);
      else visit(child, false);
    }
  }

  function visitPackages(mirrorPath: string): void {
    const path = directory.toProject(mirrorPath);
    const version = readVersion(mirrorPath);
    // A tool may make the folder only to keep its cache in it.
    if (manifest.has(path) && version) scan.versions.set(path, version);
    else scan.toolCaches.push(path);
    for (const child of listFolder(mirrorPath)) {
      const childPath = joinName(mirrorPath, child.name);
      const isGroup = child.name.startsWith('@') || child.name === '.bin';
      if (isGroup && child.isDirectory()) visitPackages(childPath);
      // A folder of ours among the packages leads to a workspace that is itself installed.
      else visit(childPath, manifest.get(joinName(path, child.name))?.kind !== 'folder');
    }
  }

  if (process.platform === 'win32')
    for (const name of listNames(directory.base)) visit(joinName(directory.base, name), false);
  else visit(directory.base, false);
  return scan;
}

function holdsBuildInfo(path: string): boolean {
  try {
    return isBuildInfo(path, readHead(path));
  } catch (error) {
    // Delivering the file will fail in the same way, and be reported.
    if (hasCode(error, 'ENOENT', 'EACCES', 'EISDIR', 'ENOTDIR')) return false;
    throw error;
  }
}
