// What one of the user's files becomes in the mirror.
import { readFileSync } from 'node:fs';
import { basename, relative } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { decode } from '../../transform/read/encoding.js';
import { effectiveFilename, isSupportedFile } from '../../transform/read/language.js';
import { describeUnsupportedImports } from '../../transform/read/pages.js';
import { describeError, expandText } from '../expansion.js';
import { hashContents, readHead, waitForClockTick } from '../files.js';
import type { Agreement, Facts } from '../manifest.js';
import { isBuildInfo, isOutputPath } from '../output.js';
import type { Mirror, ProjectEntry } from '../types.js';
import {
  declarePackages,
  isTsConfig,
  mayBeTsConfig,
  mirrorAbsolutePaths,
  PNP_MAP,
  relocatePackages,
} from './configs.js';
import {
  CONFIG,
  findPathsInCode,
  findPathsInScripts,
  findPathsInTsConfig,
  keepExternal,
} from './external-paths.js';

const UNSUPPORTED_LANGUAGE = /\.(?:mdx|marko|svx|civet|coffee)$/;

/** A hash of the packages that a package.json lists in the mirror. */
export function declaredPackages(
  path: string,
  installed: string[] = [],
  { purpose }: Mirror,
): string | undefined {
  const declares = purpose !== 'run' && installed.length > 0 && path.endsWith('package.json');
  return declares && basename(path) === 'package.json' ? hashContents(installed.join()) : undefined;
}

/** Whether a file that has not changed needs preparing again, because the files around it have. */
export function isAffectedByOtherFiles(
  path: string,
  lastSynced: Agreement,
  entry: ProjectEntry,
  outputFolders: string[],
  mirror: Mirror,
): boolean {
  // A file that a tool wrote counts as output in any folder.
  if (lastSynced.isToolOutput) return false;
  if (lastSynced.ignoredFolder !== entry.ignoredFolder) return true;
  if ((lastSynced.isOutput ?? false) !== isOutputPath(path, entry, outputFolders)) return true;
  if (!lastSynced.outputFolders) return false;
  // A tsconfig file may take its paths from another.
  const { facts } = prepareFile(path, entry, outputFolders, mirror) ?? {};
  return !isDeepStrictEqual(
    [lastSynced.outputFolders, lastSynced.externalPaths],
    [facts?.outputFolders, facts?.externalPaths],
  );
}

/** Reads a file if its text matters. Returns nothing for build info, which is not mirrored. */
export function prepareFile(
  path: string,
  entry: ProjectEntry,
  outputFolders: string[],
  mirror: Mirror,
): Pick<ProjectEntry, 'facts' | 'contents'> | undefined {
  waitForClockTick(entry.version);
  const { ignoredFolder, installed } = entry;
  const declared = declaredPackages(path, installed, mirror);
  const facts: Facts = { kind: 'file', ignoredFolder, declared };
  if (isOutputPath(path, entry, outputFolders)) facts.isOutput = true;

  const isText =
    isSupportedFile(path) ||
    basename(path) === 'package.json' ||
    mayBeTsConfig(path, entry.version.size) ||
    [UNSUPPORTED_LANGUAGE, CONFIG, PNP_MAP].some(pattern => pattern.test(path));
  const head = isText ? readFileSync(path) : readHead(path);
  if (isBuildInfo(path, head)) return undefined;
  const language = effectiveFilename(path, head);
  if (!isText && language === undefined) return { facts };

  const source = isText ? head : readFileSync(path);
  const { mark, code, encode } = decodeWithoutLoss(source);
  const text = adaptText(path, code, language, facts, entry, mirror);
  const contents = text === code ? source : encode(mark + text);
  // A small buffer is a slice of a shared pool, and would keep the sources beside it in memory.
  return { facts, contents: Buffer.alloc(contents.length, contents) };
}

/** `mark` is the byte-order mark. A legacy code page is read as Latin-1, which keeps every byte. */
function decodeWithoutLoss(bytes: Buffer): {
  mark: string;
  code: string;
  encode(text: string): Buffer;
} {
  const decoded = decode(bytes);
  const { text, encode } = decoded.problem
    ? { text: bytes.toString('latin1'), encode: (each: string) => Buffer.from(each, 'latin1') }
    : decoded;
  const [mark = ''] = /^(?:\uFEFF|\xEF\xBB\xBF)/.exec(text) ?? [];
  return { mark, code: text.slice(mark.length), encode };
}

/** Returns the mirror's text, and adds what it learns to `facts`. */
function adaptText(
  path: string,
  code: string,
  language: string | undefined,
  facts: Facts,
  { ignoredFolder, installed = [] }: ProjectEntry,
  { directory, root, purpose }: Mirror,
): string {
  if (PNP_MAP.test(path)) return relocatePackages(code, path, directory);
  const follow = (paths: string[]): void => {
    const external = ignoredFolder && facts.isOutput ? [] : keepExternal(root, paths);
    if (external.length > 0) facts.externalPaths = external;
  };

  if (basename(path) === 'package.json') {
    if (purpose === 'run') follow(findPathsInScripts(code, path, root));
    return facts.declared ? declarePackages(code, installed) : code;
  }
  if (isTsConfig(path, code)) {
    const { all, output } = findPathsInTsConfig(code, path, root);
    follow(all);
    facts.outputFolders = output;
    return mirrorAbsolutePaths(code, directory);
  }
  if (language || CONFIG.test(path) || UNSUPPORTED_LANGUAGE.test(path))
    follow(findPathsInCode(code, path, root));
  if (UNSUPPORTED_LANGUAGE.test(path)) {
    const warnings = describeUnsupportedImports(relative('.', path), code);
    if (warnings.length > 0) facts.warnings = warnings;
  }
  return language ? expandAndRecord(path, code, language, facts, ignoredFolder, purpose) : code;
}

/** Returns the expansion, and adds its errors to `facts`. */
function expandAndRecord(
  path: string,
  code: string,
  language: string,
  facts: Facts,
  ignoredFolder: string | undefined,
  purpose: Mirror['purpose'],
): string {
  const { text, problems, hasNoStray } = expandText(code, language, purpose);
  if (problems.length > 0) {
    // What other builds and their caches hold is not for the user to fix.
    const isGenerated = facts.isOutput || basename(ignoredFolder ?? '').startsWith('.');
    if (isGenerated && purpose !== 'check') return code;
    facts.errors = problems.map(each => describeError(each, relative('.', path), code));
  }
  if (text !== code) facts.isExpanded = true;
  if (hasNoStray) facts.hasNoStray = true;
  return text;
}
