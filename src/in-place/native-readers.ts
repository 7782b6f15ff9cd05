// The tools that read sources in native code and take no plugin, so no preload can give them arrows.
import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { readAsWritten } from '../support/patch-fs.js';
import { resolveRealPath, tryLstat, tryReadDir, withSlashes } from '../support/paths.js';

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
};

/** These commands are in a package of another name. */
const COMMAND_OF_PACKAGE: Record<string, string | undefined> = {
  typescript: 'tsc',
  '@typescript/native-preview': 'tsgo',
  '@biomejs/biome': 'biome',
};

const ONLY_INFORMS = ['--version', '-v', '--help', '-h'];

/** The message that refuses a program, if it is one of these tools. */
export function describeNativeReader(program: string, args: string[]): string | undefined {
  return describe(basename(program).replace(/\.(?:exe|cmd)$/i, ''), program, args);
}

/** The same for the script that Node runs. A user's own script may have any name, so its package decides. */
export function describeNativeScript(script: string, args: string[]): string | undefined {
  const name = findPackageName(script);
  if (name === 'rolldown') return hasOurPlugin(args) ? undefined : refusal(name);
  return describe(COMMAND_OF_PACKAGE[name] ?? name, script, args);
}

/** The installed package that holds a file. Its folder may have another name, if it is an alias. */
function findPackageName(file: string): string {
  const path = withSlashes(resolveRealPath(file));
  const manifest = /.*\/node_modules\/(?:@[^/]+\/)?[^/]+\//.exec(path)?.[0].concat('package.json');
  if (manifest === undefined || !existsSync(manifest)) return '';
  return (JSON.parse(readAsWritten(manifest)) as { name?: string }).name ?? '';
}

function describe(name: string, program: string, args: string[]): string | undefined {
  const readsSources = Object.hasOwn(NATIVE_READERS, name) ? NATIVE_READERS[name] : undefined;
  const isRefused = readsSources?.(args, program) && !args.some(arg => ONLY_INFORMS.includes(arg));
  return isRefused ? refusal(name) : undefined;
}

function refusal(name: string): string {
  const title = name === 'tsc' ? 'TypeScript 7' : name;
  return `${title} reads files in native code, so \`--in-place\` cannot give it the arrows. Start it with plain \`fn-macro run ${name}\`.`;
}

/** Rolldown alone of these takes a plugin, in a config that an argument names or in its default one. */
function hasOurPlugin(args: string[]): boolean {
  const defaults = tryReadDir('.').filter(({ name }) => name.startsWith('rolldown.config.'));
  return [
    ...args.map(arg => arg.replace(/^--config=/, '')),
    ...defaults.map(({ name }) => name),
  ].some(
    file => tryLstat(file)?.isFile() && /fn\.macro\/roll(?:down|up)/.test(readAsWritten(file)),
  );
}

/** The compiler itself, or the script that starts it. */
function isNativeTypeScript(path: string): boolean {
  return /[\\/]@typescript[\\/]/.test(path) || existsSync(join(path, '../../lib/getExePath.js'));
}
