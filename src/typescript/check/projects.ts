import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { UsageError } from '../../support/usage-error.js';
import type { Compiler, Project } from './compiler.js';

export interface Member {
  project: Project;
  /** Every project that it references, directly or not. */
  upstream: Set<Project>;
}

/** The named projects and all that they reference, by file. Each comes after those that it references. */
export function readProjects(compiler: Compiler, configFiles: string[]): Map<string, Member> {
  const members = new Map<string, Member>();

  function visit(configFile: string, referrers: string[]): Member {
    const chain = [...referrers, configFile];
    if (referrers.includes(configFile))
      throw new UsageError(`Project references form a cycle: ${chain.join(' -> ')}`);
    const known = members.get(configFile);
    if (known) return known;
    if (!existsSync(configFile)) throw new UsageError(`Cannot find the project ${configFile}.`);

    const project = compiler.readProject(configFile);
    const upstream = project.references
      .map(path =>
        visit(resolve(path.endsWith('.json') ? path : join(path, 'tsconfig.json')), chain),
      )
      .flatMap(referenced => [referenced.project, ...referenced.upstream]);
    const member = { project, upstream: new Set(upstream) };
    members.set(configFile, member);
    return member;
  }

  for (const configFile of configFiles) visit(configFile, []);
  return members;
}

/** The tsconfig.json in `folder`, or in the nearest folder above it. */
export function nearestConfigFile(folder: string): string | undefined {
  const candidate = join(folder, 'tsconfig.json');
  if (existsSync(candidate)) return candidate;
  return dirname(folder) === folder ? undefined : nearestConfigFile(dirname(folder));
}
