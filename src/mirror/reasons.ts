// Why a change is not delivered. Each text says what happened, and then what to do.
import { relative } from 'node:path';
import { readVersion } from './files.js';
import type { Change } from './types.js';

const RUN_AGAIN = 'Run the command again.';
const RUN_DIRECTLY = 'Run this step without `fn-macro run`.';
const DELETE_BY_HAND = 'Delete it by hand if that was meant.';
export const IN_PLACE = '`fn-macro run --in-place <command>`';

const REASONS = {
  betweenRuns: 'it was changed in the mirror after the last run had ended.',
  missing: `it is missing from the mirror, and something other than the tool may have deleted it. ${RUN_AGAIN}`,
  conflict: 'you changed it while the tool ran. Merge the two by hand, or run the command again.',
  unseen:
    'it was not in the mirror, so the tool could not read it. It will be if you run the command again.',
  busy: `something else is in its place, or it changed while it was being delivered. ${RUN_AGAIN}`,
  diskFull:
    'the temporary folder is full, so what the tool wrote may be cut off. Make room there, or set TMPDIR to another disk.',
  deletedCalls: `the tool deleted it, but it has calls. ${DELETE_BY_HAND}`,
  deletedAlong: `the tool deleted it along with package.json or a file with calls. ${DELETE_BY_HAND}`,
  withheld:
    'the tool may have moved it to a path that could not be delivered. Fix that, and run the command again.',
  package: `the tool changed an installed package. ${RUN_DIRECTLY}`,
  oldOutput: 'it has calls. If it is the output of an earlier build, delete it and build again.',
  unmappable:
    'the tool changed its expansion in a way that does not map back to its calls. Make that change by hand.',
  expansionOverLink: 'the tool put an expansion in place of this link. Make that change by hand.',
  tooLarge: `it holds the mirror's paths, and is too large to rewrite. ${RUN_DIRECTLY}`,
  bundledPackage:
    'the tool wrote a bundled package to a path that includes folders outside the project. Keep dependencies external, or build with the plugin for this bundler and without `fn-macro run`.',
  bothWrote: `both the tool and another program changed this database. Merge the two by hand, and use ${IN_PLACE} from now on.`,
  inUse: `another program has this database open, and would lose rows if it were replaced. Use ${IN_PLACE} from now on.`,
  partMissing: 'something other than the tool may have deleted a part of this database.',
  unreadable: ({ found }) => `${found.error?.message}.`,
  noFolder: ({ path }) =>
    `${relative('.', path)} is not a folder in the project. Move that file away, and run the command again.`,
  movedAndSaved: ({ movedFrom = '' }) =>
    `the tool moved ${relative('.', movedFrom)} here, which you changed meanwhile. Move it by hand, or run the command again.`,
  linked: ({ path }) =>
    `the mirror has only a link to it, which the tool removed. ${adviseOnLink(path)}`,
  copiedLink: ({ found: { standsFor = '' } }) =>
    `the tool copied or moved ${relative('.', standsFor)}, which is only a link in the mirror. ${adviseOnLink(standsFor)}`,
} satisfies Record<string, string | ((change: Change) => string)>;

export type Reason = keyof typeof REASONS;

export function explain(reason: Reason, change: Change): string {
  const text = REASONS[reason];
  return typeof text === 'string' ? text : text(change);
}

function adviseOnLink(path: string): string {
  const isAlwaysLinked = /node_modules|\.git$/.test(path) || readVersion(path)?.kind !== 'folder';
  return isAlwaysLinked ? RUN_DIRECTLY : 'It will be copied if you run the command again.';
}
