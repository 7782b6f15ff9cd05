// Runs the project's own tsc in the mirror, once for each project. `tsc -b` would take none of the
// flags that keep it from emitting.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { isAbsolute, relative, resolve, sep } from 'node:path';
import { text } from 'node:stream/consumers';
import { createMappingCache } from '../../mirror/expansion.js';
import { assertExists, listMessages, toolEnvironment } from '../../mirror/mirror.js';
import { deliverFiles } from '../../mirror/deliver/deliver.js';
import { createUnmirror, fromLatin1, toLatin1 } from '../../mirror/deliver/paths-in-text.js';
import type { Mirror } from '../../mirror/types.js';
import { isInside, resolveRealPath, spellAsOnDisk } from '../../support/paths.js';
import { uniqueBy } from '../../support/unique.js';
import { UsageError } from '../../support/usage-error.js';
import { IN_NODE_MODULES } from '../../transform/read/language.js';
import type { TypeScriptProject } from '../../typescript/projects.js';
import {
  formatMacroErrors,
  mapToSource,
  parseDiagnostics,
  type Diagnostic,
} from './diagnostics.js';
import type { CheckOptions } from './flags.js';
import { createStrayFinder, formatStrays, isReplacedBy, type FindStrays } from './strays.js';

export interface Check {
  request: CheckOptions;
  mirror: Mirror;
  /** The program, and its first arguments. */
  tsc: [string, ...string[]];
}

/** What one run of tsc printed. */
interface Compilation {
  /** Its diagnostics about the expanded text. */
  found: Diagnostic[];
  /** Those that apply to the user's text, at their places there. */
  shown: Diagnostic[];
  /** Its other lines. */
  rest: string[];
}

type Compile = (...flags: string[]) => Promise<Compilation>;

const NO_OUTPUT = ['--noEmit', '--emitDeclarationOnly', 'false'];
/** Otherwise tsc would also skip its output for diagnostics that only the expansion caused. */
const OUTPUT = ['--noEmitOnError', 'false', '--listEmittedFiles'];
const DECLARATIONS = [...OUTPUT, '--noEmit', 'false', '--declaration', '--emitDeclarationOnly'];
const DECLARATION = /\.d\.(?:\w+\.)?[cm]?ts(?:\.map)?$/;
const EMITTED = 'TSFILE: ';
/** The codes of tsc's errors about an unknown flag or a wrong value. */
const ABOUT_FLAGS = new Set([5023, 5025, 5093, 5094, 6044, 6046, 6064, 6230, 6387, 5042]);

export async function checkProjects(
  projects: TypeScriptProject[],
  check: Check,
): Promise<Diagnostic[]> {
  const diagnostics: Diagnostic[] = [];
  const findStrays = createStrayFinder(check.mirror);
  for (const project of projects)
    diagnostics.push(...(await checkProject(project, check, findStrays)));
  assertExists(check.mirror);
  // Projects can share files.
  return uniqueBy(diagnostics, diagnostic => diagnostic.text);
}

async function checkProject(
  project: TypeScriptProject,
  check: Check,
  findStrays: FindStrays,
): Promise<Diagnostic[]> {
  const { request, mirror } = check;
  const findFile = createMappingCache(mirror);
  const compile: Compile = async (...flags) => {
    const { diagnostics, rest } = parseDiagnostics(await runTsc(project, flags, check));
    const shown = diagnostics.flatMap(diagnostic => mapToSource(diagnostic, findFile));
    return { found: diagnostics, shown, rest };
  };

  // An installed package is only linked, so its output would land in the real one.
  if (IN_NODE_MODULES.test(sep + relative(mirror.root, resolveRealPath(project.configFile)))) {
    const info = ['--incremental', '--tsBuildInfoFile', mirror.directory.file('tsbuildinfo')];
    return (await compile(...NO_OUTPUT, ...info)).shown;
  }

  const compiling = compileProject(project, check, compile);
  // This overlaps with tsc's work.
  const withStrays = findStrays(checksJs(project, request));
  const { shown, rest } = await compiling;

  const needsList = listMessages(mirror, 'errors').length > 0 || withStrays.length > 0;
  const listed = (needsList ? (await compile('--listFilesOnly')).rest : []).map(line =>
    resolveRealPath(resolve(line.trim())),
  );
  const strays = formatStrays(withStrays, listed, request.pretty);
  const own = listed
    .filter(path => mirror.manifest.get(path)?.errors)
    .flatMap(path => findFile(path) ?? [])
    .flatMap(file => formatMacroErrors(file, shown, request.pretty));

  process.stdout.write(rest.filter(line => !line.startsWith(EMITTED)).join(''));
  const isHeldBack =
    project.config.compilerOptions?.noEmitOnError && shown.length + strays.length > 0;
  if (request.declarations && own.length === 0 && !isHeldBack) deliverDeclarations(rest, check);
  return [...shown.filter(each => !isReplacedBy(strays, each)), ...own, ...strays].sort(byLocation);
}

/** Runs tsc as often as it takes to get the project's diagnostics, and the output that is needed. */
async function compileProject(
  { config, isImported }: TypeScriptProject,
  { request, mirror }: Check,
  compile: Compile,
): Promise<Compilation> {
  const folder = declarationFolder(request);
  const elsewhere = folder ? ['--declarationDir', mirror.directory.toMirror(folder)] : [];
  const declarations = [...DECLARATIONS, ...elsewhere];
  const ownFlags = request.declarations ? declarations : NO_OUTPUT;
  // As in `tsc -b`, a project sees those that it references by their output.
  const result = await compile(...(isImported ? OUTPUT : ownFlags));
  if (isImported && folder) result.rest.push(...(await compile(...declarations)).rest);

  // tsc looks for errors in declarations only if it found no others, and those may all be hidden.
  const areAllHidden = result.shown.length === 0 && result.found.length > 0;
  const { declaration, composite } = config.compilerOptions ?? {};
  return areAllHidden && !request.declarations && (declaration || composite)
    ? compile(...DECLARATIONS)
    : result;
}

function deliverDeclarations(lines: string[], { request, mirror }: Check): void {
  const folder = declarationFolder(request);
  const wanted = lines
    .filter(line => line.startsWith(EMITTED))
    .map(line => resolve(line.slice(EMITTED.length).trim()))
    .filter(path => DECLARATION.test(path) && (!folder || isInside(folder, path)));
  deliverFiles(wanted, mirror);
}

function declarationFolder({ declarations }: CheckOptions): string | undefined {
  return declarations?.folder && resolveRealPath(declarations.folder);
}

function checksJs({ config }: TypeScriptProject, { compilerFlags }: CheckOptions): boolean {
  const flag = compilerFlags.lastIndexOf('--checkJs');
  return flag < 0 ? config.compilerOptions?.checkJs === true : compilerFlags[flag + 1] !== 'false';
}

async function runTsc(
  { configFile, isImported }: TypeScriptProject,
  flags: string[],
  { request, mirror, tsc }: Check,
): Promise<string> {
  const { directory } = mirror;
  const cwd = directory.toMirror(process.cwd());
  const passed = request.compilerFlags.map(flag => {
    const path = isAbsolute(flag) && spellAsOnDisk(resolve(flag));
    return path && isInside(mirror.root, path) ? directory.toMirror(path) : flag;
  });
  const needed =
    isImported && passed.includes('--composite')
      ? ['--composite', 'true', '--incremental', 'true']
      : [];
  const args = [
    '-p',
    directory.toMirror(configFile),
    '--pretty',
    String(request.pretty),
    ...passed,
    ...needed,
    ...flags,
  ];
  const child = spawn(tsc[0], [...tsc.slice(1), ...args], {
    cwd,
    env: toolEnvironment(mirror),
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  if (child.pid) directory.lock(child.pid);
  const [printed, [status]] = await Promise.all([text(child.stdout), once(child, 'exit')]);

  const output = fromLatin1(createUnmirror(mirror)(toLatin1(printed), [cwd]));
  const { diagnostics } = parseDiagnostics(status === 0 ? '' : output.slice(0, 10_000));
  if (
    diagnostics.some(({ file, code }) => file === '' && ABOUT_FLAGS.has(code)) &&
    passed.length > 0
  )
    throw new UsageError(`${output.trim()} See \`fn-macro --help\`.`);
  if (status !== 0 && !/TS\d+: /.test(output))
    throw new UsageError(`tsc exited without a result. Its output says why:\n${output}`);
  return output;
}

function byLocation(a: Diagnostic, b: Diagnostic): number {
  if (a.file !== b.file) return a.file < b.file ? -1 : 1;
  return a.line - b.line || a.column - b.column;
}
