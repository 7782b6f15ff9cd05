// The little that we need to know of a tsconfig file. Whether it is right is for tsc to say.
import { existsSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { tryReadJson } from '../support/json.js';
import { ancestorPaths, spellAsOnDisk } from '../support/paths.js';
import { UsageError } from '../support/usage-error.js';

export const TS_CONFIG = /[jt]sconfig[^\\/]*\.json$/;

export interface TsConfig {
  extends: string | string[];
  compilerOptions: Record<string, unknown>;
  references: { path?: unknown }[];
  files: unknown[];
  include: unknown[];
  contentMappers: unknown;
}

export interface TypeScriptProject {
  configFile: string;
  /** With what it inherits. */
  config: Partial<TsConfig>;
  /** It has no files of its own, and only lists other projects. */
  isSolution: boolean;
  /** A project with files refers to it, and so reads its output. */
  isImported: boolean;
}

/** The named projects and all that they reference. Each comes after those that it references. */
export function readProjects(configFiles: string[]): TypeScriptProject[] {
  const projects = new Map<string, TypeScriptProject>();

  function visit(configFile: string, referrers: string[], isImported: boolean): void {
    const chain = [...referrers, configFile];
    if (referrers.includes(configFile))
      throw new UsageError(
        `Project references form a cycle: ${chain.join(' -> ')}. Remove one of these references.`,
      );
    const known = projects.get(configFile);
    if (known && (known.isImported || !isImported)) return;
    if (!existsSync(configFile))
      throw new UsageError(
        `Cannot find the project ${configFile}. Check the path after -p or -b, or in \`references\`.`,
      );

    const config = readConfig(configFile);
    const references = Array.isArray(config.references) ? config.references : [];
    const listed = [config.files, config.include].filter(list => list !== undefined);
    const isSolution = references.length > 0 && listed.length > 0 && listed.flat().length === 0;
    for (const reference of references) {
      if (typeof reference?.path !== 'string') continue;
      visit(
        configFileAt(resolve(dirname(configFile), reference.path)),
        chain,
        isImported || !isSolution,
      );
    }
    projects.set(configFile, { configFile, config, isSolution, isImported });
  }

  for (const configFile of configFiles) visit(configFile, [], false);
  return [...projects.values()];
}

/** A tsconfig file with what it inherits. Its paths stay as they were written. */
export function readConfig(path: string, heirs: string[] = []): Partial<TsConfig> {
  // TypeScript reports a broken file itself, with the place of the mistake.
  const own = tryReadJson<TsConfig>(path) ?? {};
  const bases = [own.extends ?? []]
    .flat()
    .flatMap(name => findBase(String(name), path))
    .filter(base => !heirs.includes(base))
    .map(base => readConfig(base, [...heirs, path]));
  const all = [...bases, own];
  const compilerOptions = Object.assign(
    {},
    ...all.map(each => each.compilerOptions),
  ) as TsConfig['compilerOptions'];
  return {
    ...(Object.assign({}, ...all) as Partial<TsConfig>),
    compilerOptions,
    references: own.references,
  };
}

function findBase(name: string, heir: string): string[] {
  for (const candidate of [name, `${name}.json`, `${name}/tsconfig.json`]) {
    try {
      const found = createRequire(heir).resolve(candidate);
      if (found.endsWith('.json')) return [found];
    } catch {
      // The next spelling may be it. If none is, TypeScript says why.
    }
  }
  return [];
}

/** A project is named by its tsconfig file, or by the folder that holds one. */
export function configFileAt(path: string): string {
  const isFolder =
    statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? !path.endsWith('.json');
  return spellAsOnDisk(resolve(path, isFolder ? 'tsconfig.json' : ''));
}

/** The tsconfig.json in `folder`, or in the nearest folder above it. */
export function nearestConfigFile(folder: string): string | undefined {
  return ancestorPaths(folder)
    .map(each => join(each, 'tsconfig.json'))
    .find(existsSync);
}
