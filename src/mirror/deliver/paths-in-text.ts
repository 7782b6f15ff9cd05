// Takes the mirror's paths out of what a tool prints or writes. Text is handled as Latin-1, one
// character to a byte, so that any encoding comes through unchanged.
import { existsSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ancestorPaths, isInside, withSlashes } from '../../support/paths.js';
import { IN_NODE_MODULES } from '../../transform/read/language.js';
import { undeclarePackages } from '../update/configs.js';
import type { Mirror } from '../types.js';

/** An installed package really lies outside the mirror, so a relative path to it goes far up. */
const LONG_RELATIVE_PATH = /(?:\.\.(?:\/|\\{1,2})){3,}[^\s'"`()<>:,;*?|\p{Cc}]+/gu;
const INLINE_MAP =
  /(?<=sourceMappingURL=data:application\/json;(?:charset=[\w-]+;)?base64,)[\w+/=]+/g;

export const toLatin1 = (text: string): string => Buffer.from(text).toString('latin1');
export const fromLatin1 = (text: string): string => Buffer.from(text, 'latin1').toString();

const PATH_FORMATS: ((path: string) => string)[] = [
  path => path,
  path => JSON.stringify(path).slice(1, -1),
  withSlashes,
  path => withSlashes(path).replaceAll('/', '\\/'),
  path => pathToFileURL(path).pathname,
  encodeURIComponent,
];

/** `bases` are the folders of the mirror that a relative path may start from. */
export type Unmirror = (text: string, bases: string[]) => string;

export function createUnmirror({ directory, root, manifest }: Mirror): Unmirror {
  const top = resolve(root, sep);
  const mirrorTop = directory.toMirror(top).replace(/\\$/, '') + sep;
  const replacements = new Map(
    PATH_FORMATS.map(format => [toLatin1(format(mirrorTop)), toLatin1(format(top))]),
  );

  /** Only a link leads a tool out of the mirror. Any other long path is the user's own text. */
  const isLinked = (path: string): boolean =>
    IN_NODE_MODULES.test(path) ||
    ancestorPaths(path).some(each => manifest.get(each)?.kind === 'link');

  function shorten(written: string, bases: string[]): string {
    const path = fromLatin1(written);
    const slash = /\/|\\+/.exec(path)?.[0] ?? '/';
    for (const base of bases) {
      const target = resolve(base, path);
      if (isInside(directory.folder, target) || !isLinked(target) || !existsSync(target)) continue;
      const short = relative(directory.toProject(base), target).replaceAll(sep, slash);
      return toLatin1(short + (path.endsWith(slash) ? slash : ''));
    }
    return written;
  }

  return function unmirror(text, bases): string {
    text = text.replace(LONG_RELATIVE_PATH, path => shorten(path, bases));
    for (const [from, to] of replacements) text = text.replaceAll(from, () => to);
    return text.replace(INLINE_MAP, map => {
      const json = Buffer.from(map, 'base64').toString('latin1');
      const changed = unmirror(json, bases);
      return changed === json ? map : Buffer.from(changed, 'latin1').toString('base64');
    });
  };
}

/** A binary file stays as it is, since a path of another length could break it. */
export function unmirrorFile(bytes: Buffer, path: string, mirror: Mirror): Buffer {
  const mayChange = [mirror.directory.name, '../../../', '..\\', 'base64,', 'fn-macro:'];
  if (!mayChange.some(text => bytes.includes(text)) || bytes.subarray(0, 8000).includes(0))
    return bytes;
  const bases = [dirname(path), process.cwd(), mirror.root].map(each =>
    mirror.directory.toMirror(each),
  );
  const text = createUnmirror(mirror)(bytes.toString('latin1'), bases);
  return Buffer.from(undeclarePackages(text), 'latin1');
}
