// What `check` does not do, and the command that does.
import { dirname, extname, join } from 'node:path';
import type { Mirror } from '../../mirror/types.js';
import { isInside } from '../../support/paths.js';
import { findPackage, type InstalledTypeScript } from '../../typescript/installed.js';
import type { TypeScriptProject } from '../../typescript/projects.js';
import type { CheckOptions } from './flags.js';

const CHECKERS: Record<string, string> = {
  '.vue': 'vue-tsc --build',
  '.svelte': 'svelte-check',
  '.astro': 'astro check',
};

/** The extensions of the components in the projects' folders. */
export function componentKinds(projects: TypeScriptProject[], { manifest }: Mirror): Set<string> {
  const folders = projects
    .filter(({ config }) => !config.contentMappers)
    .map(({ configFile }) => dirname(configFile));
  const components = [...manifest].filter(
    ([path, { kind, isOutput }]) =>
      /\.(?:vue|svelte|astro)$/.test(path) &&
      kind === 'file' &&
      !isOutput &&
      folders.some(folder => isInside(folder, path)),
  );
  return new Set(components.map(([path]) => extname(path)));
}

/** vue-tsc is tsc with components. It runs on TypeScript's old API. */
export function findVueTsc(
  folder: string,
  { isNative }: InstalledTypeScript,
): [string, string] | undefined {
  const manifest = isNative ? undefined : findPackage('vue-tsc', folder);
  return manifest === undefined
    ? undefined
    : [process.execPath, join(manifest, '../bin/vue-tsc.js')];
}

export function listAdvice(
  projects: TypeScriptProject[],
  unchecked: Set<string>,
  { mayExpectOutput }: CheckOptions,
): string[] {
  const advice = Array.from(
    unchecked,
    kind => `check does not read ${kind} files here. \`fn-macro run ${CHECKERS[kind]}\` does.`,
  );
  const expectsOutput = ({
    config: { compilerOptions: options = {} },
  }: TypeScriptProject): boolean =>
    !options.noEmit && Boolean(options.outDir ?? options.outFile ?? options.declarationDir);
  if (mayExpectOutput && projects.some(expectsOutput))
    advice.push("check writes nothing. To emit this project's output, use `fn-macro run tsc`.");
  return advice;
}
