// Runs the project's own tsc in the mirror, once for each project. `tsc -b` would take none of the
// flags that keep it from emitting.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { text } from 'node:stream/consumers';
import { mappedFiles } from '../../mirror/mapped-files.js';
import { assertIntact, environmentFor } from '../../mirror/mirror.js';
import {
  asBytes,
  createUnmirror,
  fromBytes,
  withoutCopysName,
} from '../../mirror/out/paths-in-text.js';
import type { State } from '../../mirror/state.js';
import { isInside, realPathOf } from '../../support/paths.js';
import { uniqueBy } from '../../support/unique.js';
import { UsageError } from '../../support/usage-error.js';
import { IN_NODE_MODULES } from '../../transform/read/language.js';
import type { Project } from '../../typescript/projects.js';
import type { Request } from './flags.js';
import { ownReports, placeReport, readReports, type Report } from './reports.js';

export interface Check {
  request: Request;
  state: State;
  tsc: string[];
}

const NO_OUTPUT = ['--noEmit', '--emitDeclarationOnly', 'false'];
/** tsc would also hold its output back for the reports that are not shown. */
const OUTPUT = ['--noEmitOnError', 'false', '--listEmittedFiles'];
const DECLARATIONS = [...OUTPUT, '--noEmit', 'false', '--declaration', '--emitDeclarationOnly'];
const EMITTED = 'TSFILE: ';
/** What tsc says of a flag that it does not know, or of its value. */
const ABOUT_FLAGS = new Set([5023, 5025, 5093, 5094, 6044, 6046, 6064, 6230, 6387, 5042]);

export async function checkProjects(projects: Project[], check: Check): Promise<Report[]> {
  const reports: Report[] = [];
  for (const project of projects) reports.push(...(await checkProject(project, check)));
  assertIntact(check.state);
  // Projects can share files.
  return uniqueBy(reports, report => report.text);
}

async function checkProject(project: Project, check: Check): Promise<Report[]> {
  const { request, state } = check;
  const { declarations, pretty } = request;
  const options = project.config.compilerOptions ?? {};
  const fileAt = mappedFiles(state);
  const compile = async (
    ...flags: string[]
  ): Promise<{ found: Report[]; shown: Report[]; rest: string[] }> => {
    const { reports, rest } = readReports(await runTsc(project, flags, check));
    return { found: reports, shown: reports.flatMap(report => placeReport(report, fileAt)), rest };
  };

  // An installed package is only linked, so its output would land in the real one.
  if (IN_NODE_MODULES.test(sep + relative(state.root, realPathOf(project.configFile)))) {
    const info = ['--incremental', '--tsBuildInfoFile', join(state.place.folder, 'tsbuildinfo')];
    return (await compile(...NO_OUTPUT, ...info)).shown;
  }

  // As in `tsc -b`, a project sees those that it references by their output.
  const folder = declarations?.folder && realPathOf(declarations.folder);
  const elsewhere = folder ? ['--declarationDir', state.place.toCopy(folder)] : [];
  let result = await compile(
    ...(project.isImported ? OUTPUT : declarations ? [...DECLARATIONS, ...elsewhere] : NO_OUTPUT),
  );
  if (project.isImported && folder)
    result.rest.push(...(await compile(...DECLARATIONS, ...elsewhere)).rest);
  // tsc looks for errors in declarations only if it found no others, and those may all be hidden.
  if (
    result.shown.length === 0 &&
    result.found.length > 0 &&
    !declarations &&
    (options.declaration || options.composite)
  )
    result = await compile(...DECLARATIONS);

  const { shown, rest } = result;
  const mistaken = state.mistakes.size > 0 ? (await compile('--listFilesOnly')).rest : [];
  const own = mistaken
    .map(line => realPathOf(resolve(line.trim())))
    .filter(path => state.mistakes.has(path))
    .flatMap(path => ownReports(fileAt(path)!, shown, pretty));

  process.stdout.write(rest.filter(line => !line.startsWith(EMITTED)).join(''));
  if (declarations && own.length === 0 && !(options.noEmitOnError && shown.length > 0)) {
    const emitted = rest
      .filter(line => line.startsWith(EMITTED))
      .map(line => resolve(line.slice(EMITTED.length).trim()));
    for (const path of emitted) if (!folder || isInside(folder, path)) deliver(path, state);
  }
  return [...shown, ...own].sort(byPlace);
}

async function runTsc(
  { configFile, isImported }: Project,
  flags: string[],
  { request, state, tsc }: Check,
): Promise<string> {
  const { place } = state;
  const cwd = place.toCopy(process.cwd());
  const passed = request.compilerFlags.map(flag =>
    isAbsolute(flag) && isInside(state.root, flag) ? place.toCopy(flag) : flag,
  );
  const needed =
    isImported && passed.includes('--composite')
      ? ['--composite', 'true', '--incremental', 'true']
      : [];
  const args = [
    '-p',
    place.toCopy(configFile),
    '--pretty',
    String(request.pretty),
    ...passed,
    ...needed,
    ...flags,
  ];
  const child = spawn(tsc[0]!, [...tsc.slice(1), ...args], {
    cwd,
    env: environmentFor(state),
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  if (child.pid) place.lock(child.pid);
  const [printed, [status]] = await Promise.all([text(child.stdout), once(child, 'exit')]);

  const output = fromBytes(createUnmirror(state)(asBytes(printed), [cwd]));
  const { reports } = readReports(status === 0 ? '' : output.slice(0, 10_000));
  if (reports.some(({ file, code }) => file === '' && ABOUT_FLAGS.has(code)) && passed.length > 0)
    throw new UsageError(`${output.trim()} See \`fn-macro --help\`.`);
  if (status !== 0 && !/TS\d+: /.test(output))
    throw new UsageError(`tsc ended without an answer.\n${output}`);
  return output;
}

function deliver(path: string, state: State): void {
  if (!/\.d\.(?:\w+\.)?[cm]?ts(?:\.map)?$/.test(path)) return;
  const written = readFileSync(state.place.toCopy(path));
  const bytes = withoutCopysName(written, path, state, createUnmirror(state));
  // An unchanged file is left alone, or watchers would never rest.
  if (existsSync(path) && readFileSync(path).equals(bytes)) return;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, bytes);
}

function byPlace(a: Report, b: Report): number {
  if (a.file !== b.file) return a.file < b.file ? -1 : 1;
  return a.line - b.line || a.column - b.column;
}
