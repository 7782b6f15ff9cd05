// The tools that read sources in native code and take no plugin, so no preload can give them arrows.
import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { resolveRealPath } from '../support/paths.js';

type ReadsSources = (args: string[], program: string) => boolean;

const always: ReadsSources = () => true;
const subcommands =
  (...names: string[]): ReadsSources =>
  ([first = '']) =>
    names.includes(first);

const NATIVE_READERS: Record<string, ReadsSources> = {
  tsc: (_, program) => isNativeTypeScript(resolveRealPath(program)),
  tsgo: always,
  oxlint: always,
  tsdown: always,
  biome: subcommands('lint', 'check', 'ci'),
  bun: subcommands('build', 'check'),
  deno: subcommands('bundle', 'check', 'compile', 'lint'),
  // esbuild's JavaScript API starts a service, and has an adapter.
  esbuild: args => !args.some(arg => arg.startsWith('--service')),
  // A config can hold our plugin.
  rolldown: args => !args.some(arg => /^(?:-w?c|--config)/.test(arg)),
};

/** The message that refuses a command, if it is one of these tools. */
export function describeNativeReader(program: string, args: string[]): string | undefined {
  const name = basename(program).replace(/\.(?:exe|cmd|[cm]?js)$/, '');
  const readsSources = Object.hasOwn(NATIVE_READERS, name) ? NATIVE_READERS[name] : undefined;
  if (!readsSources?.(args, program) || args.includes('--version')) return undefined;
  const title = name === 'tsc' ? 'TypeScript 7' : name;
  return `${title} reads files in native code, so \`--in-place\` cannot give it the arrows. Start it with plain \`fn-macro run ${name}\`.`;
}

/** The compiler itself, or the script that starts it. */
function isNativeTypeScript(path: string): boolean {
  return /[\\/]@typescript[\\/]/.test(path) || existsSync(join(path, '../../lib/getExePath.js'));
}
