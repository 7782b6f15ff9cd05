// Two live copies of a database cannot be reconciled. So a database and its side files are synced as
// one, and only while nobody has them open: copied before the tool starts, and delivered after it.
import { dirname, relative } from 'node:path';
import { lineUp, toChange } from './changes.js';
import {
  dataFiles,
  hashDatabase,
  isDatabase,
  mainFile,
  MIN_PAGE_SIZE,
  sideFiles,
} from './database-files.js';
import type { Decision, Situation } from './decide.js';
import { readVersion, waitForClockTick, type Version } from './files.js';
import { isOpenForWriting } from './open-files.js';
import { agree, ensureFolder, type Delivery } from './deliver/deliver.js';
import type { Failure } from './deliver/failure.js';
import { say } from './deliver/refuse.js';
import { TargetChanged } from './deliver/writer.js';
import { IN_PLACE, type Reason } from './reasons.js';
import type { Change, Mirror, Sides } from './types.js';

export interface Database {
  main: Change;
  /** The main file and then each side file that either side has or had, changed or not. */
  files: Change[];
}

export interface DatabasePlan {
  /** The changes that are not a database's. */
  others: Change[];
  update: Database[];
  /** The tool has changed or deleted these. */
  changed: Database[];
  /** One for each of those. The main file stands for all of its files. */
  decisions: Decision[];
}

/** Takes the databases out of the changes, and decides what becomes of each. */
export function planDatabases(changes: Change[], situation: Situation, sides: Sides): DatabasePlan {
  const { mirror } = sides;
  const { phase } = situation;
  // `check` opens no database, and delivers none.
  const databases = mirror.purpose === 'check' ? [] : findDatabases(changes, sides);
  const taken = new Set(databases.flatMap(({ files }) => files));
  const others = changes.filter(change => !taken.has(change));
  const plan: DatabasePlan = { others, update: [], changed: [], decisions: [] };

  for (const database of databases) {
    const { main, files } = database;
    if (phase === 'watch' && mirror.hasWrittenDatabase) break;
    if (!hasChanged(database, 'mirror', mirror)) {
      if (phase === 'start') plan.update.push(database);
      continue;
    }
    if (phase !== 'start' && phase !== 'recover' && main.mirror) adviseOnce(main.path, mirror);
    if (phase === 'watch') continue;
    // A script may fill a database, close it, and commit it to git.
    const inMirror = files.map(({ path }) => mirror.directory.toMirror(path));
    if (phase === 'git' && isOpenForWriting(inMirror)) continue;

    const reason = findObstacle(database, situation, mirror);
    if (reason && phase === 'git') continue;
    plan.changed.push(database);
    plan.decisions.push(
      reason ? { change: main, action: 'refuse', reason } : { change: main, action: 'deliver' },
    );
  }
  return plan;
}

function findDatabases(changes: Change[], sides: Sides): Database[] {
  const { project, scan } = sides;
  const { directory } = sides.mirror;
  function isMain(path: string): boolean {
    const entry = project.entries.get(path);
    const copy = scan.versions.get(path);
    const kinds = [entry?.facts.kind, copy?.kind];
    if (kinds.some(kind => kind && kind !== 'file') || scan.installed.has(path)) return false;
    // Checking the size first avoids reading most files.
    const holdsDatabase = (file: string, version: Version | undefined): boolean =>
      version !== undefined && version.size % MIN_PAGE_SIZE === 0 && isDatabase(file);
    return holdsDatabase(path, entry?.version) || holdsDatabase(directory.toMirror(path), copy);
  }

  const mains = new Set<string>();
  for (const { path } of changes) {
    const main = mainFile(path);
    if (main !== undefined && isMain(main)) mains.add(main);
    else if (isMain(path)) mains.add(path);
  }
  const changeAt = (path: string): Change =>
    changes.find(change => change.path === path) ?? toChange(lineUp(path, sides), sides);
  return [...mains].map(path => {
    const main = changeAt(path);
    const others = sideFiles(path)
      .map(changeAt)
      .filter(side => side.lastSynced ?? side.mirror ?? side.project ?? readVersion(side.path));
    return { main, files: [main, ...others] };
  });
}

/** Whether one side holds other rows than when the two last agreed. Reading changes no rows. */
function hasChanged(
  { main, files }: Database,
  side: 'project' | 'mirror',
  { directory }: Mirror,
): boolean {
  const locate = (path: string): string => (side === 'mirror' ? directory.toMirror(path) : path);
  const isUntouched = dataFiles(main.path).every(path => {
    const lastSynced = files.find(file => file.path === path)?.lastSynced?.[side];
    const version = readVersion(locate(path));
    // A reader makes the files that it does not find. A main file counts if the project has none.
    if (lastSynced === undefined && version?.size === 0) return path !== main.path || main.project;
    return version?.fingerprint === lastSynced;
  });
  if (isUntouched) return false;
  const agreedHash = main.lastSynced?.databaseHash;
  return agreedHash === undefined || hashDatabase(locate(main.path)) !== agreedHash;
}

function areEqual(path: string, { directory }: Mirror): boolean {
  const hash = hashDatabase(path);
  return hash !== undefined && hash === hashDatabase(directory.toMirror(path));
}

function adviseOnce(path: string, mirror: Mirror): void {
  if (mirror.hasWrittenDatabase) return;
  mirror.hasWrittenDatabase = true;
  say(
    `The tool writes to a copy of the database ${relative('.', path)}, which is not synced while it runs. To let it use the real one, run it with ${IN_PLACE}.`,
  );
}

/** Why the tool's version must not take the place of the user's, if so. */
function findObstacle(
  database: Database,
  situation: Situation,
  mirror: Mirror,
): Reason | undefined {
  const { main, files } = database;
  if (situation.phase === 'start') return 'betweenRuns';
  if (hasChanged(database, 'project', mirror) && !areEqual(main.path, mirror))
    return main.origin === 'unseen' ? 'unseen' : 'bothWrote';
  if (!main.mirror && !situation.isIntact) return 'missing';
  if (!main.mirror && situation.isSuspect) return 'deletedAlong';
  if (!mirror.directory.isIntact) return 'partMissing';
  if (situation.isDiskFull) return 'diskFull';
  return isOpenForWriting(files.map(({ path }) => path)) ? 'inUse' : undefined;
}

/** The trash must get all of the tool's files, changed or not. */
export function includeSideFiles(failure: Failure, { changed }: DatabasePlan): Failure[] {
  const { path } = failure.change;
  const files = changed.find(({ main }) => main.path === path)?.files;
  return files?.map(change => ({ ...failure, change, database: path })) ?? [failure];
}

export function deliverDatabase({ main, files }: Database, delivery: Delivery): void {
  const { mirror, project, writer } = delivery;
  const { directory, manifest } = mirror;
  for (const file of files) if (file.mirror) waitForClockTick(file.mirror);
  const databaseHash = hashDatabase(directory.toMirror(main.path));
  if (main.mirror) ensureFolder(dirname(main.path), delivery);

  // With a target for each name, a log that has appeared since the scan stops the change too.
  const replacements = [main.path, ...sideFiles(main.path)].map(path => {
    const change = files.find(file => file.path === path);
    return {
      target: { path, expected: change?.project?.version.fingerprint, isOwnOutput: false },
      file: change?.mirror && { ...change.mirror, contents: directory.toMirror(path) },
    };
  });
  const written = writer.replaceTogether(replacements, () => {
    for (const { target, file } of replacements)
      if (readVersion(directory.toMirror(target.path))?.fingerprint !== file?.fingerprint)
        throw new TargetChanged();
    // Copying takes time, in which a program may have opened it. The next pass will see that.
    if (isOpenForWriting(files.map(({ path }) => path))) throw new TargetChanged();
  });

  for (const { path, mirror: copy } of files) {
    const version = written.get(path);
    if (version && copy) agree(path, version, copy, { kind: 'file' }, delivery);
    else {
      project.entries.delete(path);
      manifest.delete(path);
    }
  }
  manifest.amend(main.path, { databaseHash });
}

/** Notes what a database held when it was copied. Tells whether to copy it again, as it changed meanwhile. */
export function recordCopy({ main }: Database, mayRetry: boolean, mirror: Mirror): boolean {
  const { directory, manifest } = mirror;
  const changed = dataFiles(main.path).filter(
    path => readVersion(path)?.fingerprint !== manifest.get(path)?.project,
  );
  // A log only grows until the main file changes, and any first part of it is sound.
  if (!mayRetry && changed.includes(main.path))
    say(
      `Another program keeps writing to the database ${relative('.', main.path)}, so its copy may be damaged. If the tool reads it, use ${IN_PLACE}.`,
    );
  manifest.amend(main.path, { databaseHash: hashDatabase(directory.toMirror(main.path)) });
  return mayRetry && changed.length > 0;
}
