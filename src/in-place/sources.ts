// The user's files with calls, as one thread of the tool sees them. Call these with the patches off.
import fs from 'node:fs';
import { extname, relative, sep } from 'node:path';
import { PACKAGE_NAME } from '../core/names.js';
import { toBuffer, type Content } from '../support/patch-fs.js';
import { resolveRealPath } from '../support/paths.js';
import { isSupportedFile, MENTIONS_PACKAGE } from '../transform/read/language.js';
import { Compiler } from './compiler.js';
import type { Session } from './session.js';

/** A file that the tool must not write over, since it may hold the expansion. */
export interface GuardedSource {
  /** The name under which it was served, which tells its language. */
  path: string;
  text: Buffer;
}

interface SourceVersion {
  text: Buffer;
  stats: fs.Stats;
  expansion: Buffer | undefined;
  errors: string[];
  isServed: boolean;
}

/** The package's name in UTF-16, of either byte order. */
const WIDE_NAME = PACKAGE_NAME.split('').join('\0');

/** A quick look that rules out most files. One with no extension may have a hashbang. */
export function mayBeSource(path: string): boolean {
  return isSupportedFile(path) || extname(path) === '';
}

export function mentionsPackage(content: Content): boolean {
  if (content.includes(WIDE_NAME)) return true;
  return content.includes(PACKAGE_NAME) && MENTIONS_PACKAGE.test(content.toString());
}

export class Sources {
  readonly session: Session;
  readonly #compiler: Compiler;
  readonly #versions = new Map<string, SourceVersion>();

  constructor(session: Session) {
    this.session = session;
    this.#compiler = new Compiler(session.settings);
  }

  /** Gives the tool a file's expansion, if it has calls. This reports its errors, and guards it from now on. */
  serve(path: string): Buffer | undefined {
    const real = resolveRealPath(path);
    const version = this.#read(real);
    if (!version?.expansion) return undefined;
    if (!version.isServed) this.session.recordServed(real, version.text);
    version.isServed = true;
    const invalid = { path: real, text: version.text, savedAt: version.stats.mtimeMs };
    for (const error of version.errors) this.session.fail(`${error}\n`, invalid);
    // The tool may change the buffer that it gets.
    return Buffer.from(version.expansion);
  }

  /** What `serve` would give, with none of its effects. */
  peek(path: string): Buffer | undefined {
    return this.#read(resolveRealPath(path))?.expansion;
  }

  #read(real: string): SourceVersion | undefined {
    if (!mayBeSource(real) || this.#isInstalled(real)) return undefined;
    const stats = statIfFile(real);
    const text = stats && fs.readFileSync(real);
    if (!stats || !text || !mentionsPackage(text)) return undefined;
    const known = this.#versions.get(real);
    if (known?.text.equals(text) && known.stats.ino === stats.ino) return known;

    const { bytes, errors = [] } = this.#compiler.run('expandSource', text, real) ?? {};
    const version = { text, stats, expansion: bytes && toBuffer(bytes), errors, isServed: false };
    this.#versions.set(real, version);
    return version;
  }

  /** The project itself may lie below a node_modules folder. */
  #isInstalled(real: string): boolean {
    return relative(this.session.settings.cwd, real).split(sep).includes('node_modules');
  }

  /** The source that a write to `path` would replace, if any process of the tool was given its expansion. */
  findGuarded(path: string): GuardedSource | undefined {
    const real = resolveRealPath(path);
    const stats = statIfFile(real);
    const served = this.#wasServed(real) ? real : stats && this.session.findServedPath(real);
    if (served === undefined) return undefined;
    // A tool may move a file aside before it writes the new one.
    const text = stats ? fs.readFileSync(real) : this.session.readServed(real);
    if (!text || !mentionsPackage(text) || !this.#compiler.run('expandSource', text, served))
      return undefined;
    return stats || !this.session.isGenerated(real, text) ? { path: served, text } : undefined;
  }

  #wasServed(real: string): boolean {
    if (!mayBeSource(real)) return false;
    return this.session.wasServed(real) || (!this.session.isIntact && !this.#isInstalled(real));
  }

  /** What to write in place of `written`, so that the source keeps its calls. `undefined` if nothing does. */
  keepCalls({ path, text }: GuardedSource, written: Buffer): Buffer | undefined {
    const bytes = this.#compiler.run('keepCalls', text, written, path);
    return bytes && toBuffer(bytes);
  }
}

export function statIfFile(path: string): fs.Stats | undefined {
  try {
    const stats = fs.statSync(path, { throwIfNoEntry: false });
    return stats?.isFile() ? stats : undefined;
  } catch {
    // The tool's own call fails in the same way, with the error that it expects.
    return undefined;
  }
}
