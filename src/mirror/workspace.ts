import { existsSync, readFileSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { readJson } from '../support/json.js';
import { realPathOf, upFrom, withSlashes } from '../support/paths.js';
import { UsageError } from '../support/usage-error.js';

/** The package that holds `folder`, or the workspace that it is a member of. */
export function workspaceOf(folder: string): string {
  const above = upFrom(folder).filter(each => !isTooWide(each));
  const holding = (...names: string[]): string | undefined =>
    above.find(each => names.some(name => existsSync(join(each, name))));

  const nearest = holding('package.json', '.git') ?? holding('tsconfig.json') ?? folder;
  const isProject = ['package.json', 'tsconfig.json'].some(name => existsSync(join(nearest, name)));
  if (nearest === dirname(nearest) || (isTooWide(nearest) && !isProject))
    throw new UsageError(`${folder} is too much to copy. Run this in your project's own folder.`);
  return above.findLast(each => hasMember(each, nearest)) ?? nearest;
}

export function isTooWide(folder: string): boolean {
  return folder === dirname(folder) || [homedir(), tmpdir()].map(realPathOf).includes(folder);
}

function hasMember(workspace: string, folder: string): boolean {
  const path = `${withSlashes(relative(workspace, folder))}/`;
  return memberPatterns(workspace).some(pattern => {
    const fixedPart = `${pattern.replace(/^\.\/|\/$/g, '')}/`.split(/[*{]/)[0]!;
    return !path.startsWith('../') && path.startsWith(fixedPart);
  });
}

function memberPatterns(folder: string): string[] {
  const pnpm = join(folder, 'pnpm-workspace.yaml');
  if (existsSync(pnpm)) return readFileSync(pnpm, 'utf8').match(/[\w.*][^\s'",\]]*/g) ?? [];
  const { workspaces } = readJson<{ workspaces: string[] | { packages?: string[] } }>(
    join(folder, 'package.json'),
  );
  return Array.isArray(workspaces) ? workspaces : (workspaces?.packages ?? []);
}
