import type { State } from '../state.js';
import { CopyTree } from './copy-tree.js';

/** One walk over the user's files. */
export interface Pass {
  state: State;
  tree: CopyTree;
  /** The tool is running, so whatever it has done to the copy stays. */
  isLive: boolean;
  /** What the walk has come to. */
  seen: Set<string>;
  /** Places outside the workspace that are still to be copied. */
  reached: string[];
  outputFolders: string[];
  changed: string[];
  /** Output came or went behind the tool's back, so what it remembers of it is wrong. */
  hasStaleOutput: boolean;
  onProgress(): void;
}

/** What a folder hands down. */
export interface Surroundings {
  /** Git would ignore the folder. This is the outermost one of which that is so. */
  ignored: string | undefined;
  /** The packages that can be imported from here. */
  installed: string[];
}

export function addLink(path: string, target: string, isFolder: boolean, pass: Pass): void {
  // Later writes into the folder would go through the link.
  if (pass.tree.has(path)) return;
  const { manifest } = pass.state;
  const old = manifest.get(path);
  pass.seen.add(path);
  if (pass.isLive && old?.kind === 'link' && old.source === target) pass.tree.claim(path);
  else if (pass.tree.link(path, target, isFolder)) pass.changed.push(path);
  manifest.set(path, { kind: 'link', source: target });
}

export function addFolder(path: string, { state: { manifest }, tree, seen }: Pass): void {
  seen.add(path);
  tree.folder(path);
  if (manifest.get(path)?.kind !== 'folder') manifest.set(path, { kind: 'folder' });
}
