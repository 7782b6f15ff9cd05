// Random edits by a user and a tool, made both under `run` and directly, so that the two can be compared.
import {
  appendFileSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'vitest';
import { CALLS, createOnDisk, readTree } from './support.js';

const FOLDERS = ['', 'src/', 'src/parts/', 'notes/'];
const KINDS = [
  'create',
  'create',
  'calls',
  'append',
  'append',
  'rename',
  'case',
  'case folder',
  'delete',
  'to folder',
  'to file',
  'large',
];

/** A tool in another process runs this function's source, so it names its imports. */
export function apply(
  { kind, path, to, text, size },
  root,
  fs = { appendFileSync, mkdirSync, renameSync, rmSync, writeFileSync },
) {
  const [from, target] = [path, to ?? path].map(each => `${root}/${each}`);
  if (kind === 'delete' || kind === 'replace') fs.rmSync(from, { recursive: true });
  if (kind === 'delete') return;
  fs.mkdirSync(target.replace(/\/[^/]*$/, ''), { recursive: true });
  if (kind === 'rename') fs.renameSync(from, target);
  else fs.appendFileSync(target, text.padEnd(size ?? 0));
}

function createRandom(seed) {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  const below = limit => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % limit;
  };
  return { below, pick: items => items[below(items.length)] };
}

const swapCase = path =>
  path.replace(/[^/]+$/, name =>
    (name === name.toLowerCase() ? name.toUpperCase() : name.toLowerCase()).replace('.JS', '.js'),
  );
const overlap = (a, b) =>
  [a, b].some((each, n) => `${[b, a][n]}/`.toLowerCase().startsWith(`${each}/`.toLowerCase()));
const marksIn = (...trees) =>
  new Set(
    trees.flatMap(tree =>
      Object.values(tree).flatMap(text => text?.match(/\b(?:user|tool)-\d+/g) ?? []),
    ),
  );
const shorten = tree =>
  Object.fromEntries(
    Object.entries(tree).map(([name, text]) => [
      name,
      text && text.replace(/ {100,}/g, run => `<${run.length}>`),
    ]),
  );

/**
 * `start(project)` begins a run, and returns `tool(edit)`, `sync(withDeletions)` and `end()`. That
 * returns whether the run succeeded. Returns how many of the runs did.
 */
export async function runModel(seed, project, start, { runs = 3, steps = 8 } = {}) {
  const { below, pick } = createRandom(seed);
  const direct = createOnDisk({});
  /** Each write holds a mark. These are the user's that only a tool can have removed. */
  const userMarks = new Set();
  const log = [];
  let count = 0;

  function invent(who) {
    const tree = readTree(direct.dir);
    const names = Object.keys(tree).filter(name => name !== 'package.json');
    const [file, folder] = [true, false].map(isFile =>
      pick(names.filter(name => (tree[name] !== null) === isFile)),
    );
    const text = `// ${who}-${++count}\n`;
    const parent = pick(FOLDERS).replace(
      /[^/]+/g,
      (name, at, all) =>
        names
          .find(each => each.toLowerCase() === all.slice(0, at) + name)
          ?.split('/')
          .at(-1) ?? name,
    );
    const fresh = `${parent}file${count}.js`;
    const isBlocked = names.some(name => tree[name] !== null && overlap(name, fresh));
    // A failed run may have left both spellings.
    const respell = path =>
      path && !names.includes(swapCase(path)) && { kind: 'rename', path, to: swapCase(path) };
    const edit = {
      create: !isBlocked && { kind: 'write', path: fresh, text },
      calls: !isBlocked && who === 'user' && { kind: 'write', path: fresh, text: CALLS + text },
      large: !isBlocked &&
        below(3) === 0 && { kind: 'write', path: `${fresh}.db`, text, size: 4.5 * 2 ** 20 },
      append: file && { kind: 'write', path: file, text },
      rename: file &&
        !isBlocked && { kind: 'rename', path: file, to: fresh + (file.match(/\.db$/i) ?? '') },
      case: respell(file),
      'case folder': respell(folder),
      delete: file && { kind: 'delete', path: file },
      'to folder': file && { kind: 'replace', path: file, to: `${file}/inner.js`, text },
      'to file': folder && { kind: 'replace', path: folder, text },
    }[pick(KINDS)];
    if (!edit) return invent(who);
    const affected = Object.fromEntries(
      Object.entries(tree).filter(
        ([name]) => overlap(edit.path, name) && name.length >= edit.path.length,
      ),
    );
    return { ...edit, who, affected, paths: [edit.path, edit.to ?? edit.path] };
  }

  function perform(edit) {
    log.push(`${edit.who}: ${edit.kind} ${edit.path} ${edit.to ?? ''}`);
    apply(edit, direct.dir);
    if (edit.who === 'tool') return;
    if (edit.kind === 'delete' || edit.kind === 'replace')
      for (const mark of marksIn(edit.affected)) userMarks.delete(mark);
    for (const mark of marksIn({ text: edit.text })) userMarks.add(mark);
    apply(edit, project.dir);
  }

  let successes = 0;
  for (let run = 0; run < runs; run++) {
    for (let step = run === 0 ? -4 : below(5); step < 4; step++) perform(invent('user'));
    log.push('start');
    const { tool, sync, end } = await start(project);
    let unsynced = [];
    let mayFail = false;
    for (let step = 0; step < steps && !mayFail; step++) {
      const edit = invent(pick(['user', 'tool', 'tool']));
      const earlier = unsynced.filter(other =>
        other.paths.some(a => edit.paths.some(b => overlap(a, b))),
      );
      const byOther = earlier.filter(({ who }) => who !== edit.who);
      // Only appends to one file have the same meaning on both sides before a sync.
      const isRace = [edit, ...earlier].every(
        ({ kind, path }) => kind === 'write' && path === edit.path,
      );
      if (byOther.length > 0 && !isRace) continue;
      const hitsCalls =
        edit.who === 'tool' &&
        Object.values(edit.affected).some(text => text?.includes('fn.macro'));
      mayFail = byOther.length > 0 || (hitsCalls && ['delete', 'replace'].includes(edit.kind));
      perform(edit);
      if (edit.who === 'tool') await tool({ ...edit, affected: undefined });
      unsynced.push(edit);
      if (below(2) === 0) continue;

      const withDeletions = below(2) === 0;
      log.push(withDeletions ? 'sync all' : 'sync');
      const isSynced = await sync(withDeletions);
      const waiting = unsynced.filter(({ who, kind }) => who === 'tool' && kind !== 'write');
      if (isSynced !== false)
        unsynced = withDeletions
          ? []
          : unsynced.filter(
              each =>
                each.who === 'tool' &&
                waiting.some(other => other.paths.some(a => each.paths.some(b => overlap(a, b)))),
            );
    }
    const hasSucceeded = await end();

    const [actual, expected] = [project.dir, direct.dir].map(readTree);
    const story = `seed ${seed}\n${log.join('\n')}\n`;
    const kept = marksIn(actual, readTree(project.trash));
    expect(
      [...userMarks, ...marksIn(expected)].filter(mark => !kept.has(mark)),
      story,
    ).toEqual([]);
    if (hasSucceeded || !mayFail) {
      expect({ hasSucceeded, ...shorten(actual) }, story).toEqual({
        hasSucceeded: true,
        ...shorten(expected),
      });
      successes++;
      continue;
    }
    // Go on from what the failed run left.
    rmSync(direct.dir, { recursive: true });
    for (const [name, text] of Object.entries(actual)) {
      mkdirSync(dirname(join(direct.dir, name, text === null ? 'x' : '')), { recursive: true });
      if (text !== null) writeFileSync(join(direct.dir, name), readFileSync(project.path(name)));
    }
  }
  return successes;
}
