// Takes the copy's name out of what a tool prints or writes. Text is handled as Latin-1, one
// character to a byte, so that any encoding comes through whole.
import { existsSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isInside, upFrom, withSlashes } from '../../support/paths.js';
import { IN_NODE_MODULES } from '../../transform/read/language.js';
import { withoutDeclared } from '../in/configs.js';
import type { State } from '../state.js';

/** An installed package really lies outside the copy, so the way to it is a long climb. */
const CLIMB = /(?:\.\.(?:\/|\\{1,2})){3,}[^\s'"`()<>:,;*?|\p{Cc}]+/gu;
const INLINE_MAP =
  /(?<=sourceMappingURL=data:application\/json;(?:charset=[\w-]+;)?base64,)[\w+/=]+/g;

export const asBytes = (text: string): string => Buffer.from(text).toString('latin1');
export const fromBytes = (text: string): string => Buffer.from(text, 'latin1').toString();

const SPELLINGS: ((path: string) => string)[] = [
  path => path,
  path => JSON.stringify(path).slice(1, -1),
  withSlashes,
  path => withSlashes(path).replaceAll('/', '\\/'),
  path => pathToFileURL(path).pathname,
  encodeURIComponent,
];

/** `bases` are the folders of the copy that a relative path may start from. */
export type Unmirror = (text: string, bases: string[]) => string;

export function createUnmirror({ place, root, manifest }: State): Unmirror {
  const top = resolve(root, sep);
  const copy = place.toCopy(top).replace(/\\$/, '') + sep;
  const pairs = new Map(SPELLINGS.map(spell => [asBytes(spell(copy)), asBytes(spell(top))]));

  /** Only a link leads a tool out of the copy. Any other climb is the user's own text. */
  const isLinked = (path: string): boolean =>
    IN_NODE_MODULES.test(path) || upFrom(path).some(each => manifest.get(each)?.kind === 'link');

  function shorten(climb: string, bases: string[]): string {
    const path = fromBytes(climb);
    const slash = /\/|\\+/.exec(path)![0];
    for (const base of bases) {
      const target = resolve(base, path);
      if (isInside(place.folder, target) || !isLinked(target) || !existsSync(target)) continue;
      const short = relative(place.toReal(base), target).replaceAll(sep, slash);
      return asBytes(short + (path.endsWith(slash) ? slash : ''));
    }
    return climb;
  }

  return function unmirror(text, bases): string {
    text = text.replace(CLIMB, climb => shorten(climb, bases));
    for (const [from, to] of pairs) text = text.replaceAll(from, () => to);
    return text.replace(INLINE_MAP, map => {
      const json = Buffer.from(map, 'base64').toString('latin1');
      const changed = unmirror(json, bases);
      return changed === json ? map : Buffer.from(changed, 'latin1').toString('base64');
    });
  };
}

export function withoutCopysName(
  bytes: Buffer,
  path: string,
  { place, root }: State,
  unmirror: Unmirror,
): Buffer {
  if (bytes.subarray(0, 8000).includes(0)) return bytes;
  const bases = [dirname(path), process.cwd(), root].map(each => place.toCopy(each));
  return Buffer.from(withoutDeclared(unmirror(bytes.toString('latin1'), bases)), 'latin1');
}
