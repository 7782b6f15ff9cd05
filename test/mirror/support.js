import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  symlinkSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { CLI } from '../support/pack.js';
import { projectsIn, succeeds } from '../support/project.js';

export const IMPORT = "import fn from 'fn.macro';\n";
export const CALLS = `${IMPORT}export let a = [1].map(fn($ + 1)), b = 'b';\n`;
export const ARROWS = "\nexport let a = [1].map($ => $ + 1), b = 'b';\n";

// On macOS the temporary folder is behind a link, and on Windows it may have a short name.
const TEMP = realpathSync.native(tmpdir());

export const createTemporary = projectsIn(TEMP);
/** `.ci/run` points this at a disk that ignores case. */
export const createOnDisk = projectsIn(process.env.PROJECTS_DISK ?? TEMP);

/** Each file below a folder with its text. A link has its target, and a folder has `null`. */
export function readTree(folder) {
  const entries = existsSync(folder) ? readdirSync(folder, { withFileTypes: true }) : [];
  return Object.fromEntries(
    entries.flatMap(entry => {
      const path = join(folder, entry.name);
      if (entry.isSymbolicLink()) return [[entry.name, `-> ${readlinkSync(path)}`]];
      if (!entry.isDirectory()) return [[entry.name, readFileSync(path, 'latin1')]];
      const inner = Object.entries(readTree(path));
      return [[entry.name, null], ...inner.map(([name, text]) => [`${entry.name}/${name}`, text])];
    }),
  );
}

/** The times are those by which a build decides what is up to date. */
export function readTreeWithTimes(folder) {
  return Object.entries(readTree(folder)).map(([name, text]) => {
    const stats = lstatSync(join(folder, name));
    return [name, text, stats.isFile() && stats.mtimeMs];
  });
}

/** A project whose mirrors and trash lie in a folder of their own. Its tools are scripts with `fs` at hand. */
export function create(files, links = {}) {
  const project = createOnDisk(files);
  const temporary = createTemporary({});
  const env = {
    TMPDIR: temporary.dir,
    TEMP: temporary.dir,
    XDG_STATE_HOME: temporary.path('state'),
  };
  const trash = temporary.path('state/fn-macro/trash');
  for (const [link, target] of Object.entries(links)) {
    mkdirSync(dirname(project.path(link)), { recursive: true });
    symlinkSync(target, project.path(link));
  }
  const argsFor = script => [CLI, 'run', 'node', '--input-type=commonjs', '-e', script];
  const tool = (script, options) =>
    project.run(process.execPath, argsFor(script), { env, ...options });
  return {
    ...project,
    env,
    home: temporary.path(`fn-macro-${process.getuid?.() ?? 'copies'}`),
    trash,
    /** The files in the trash, oldest first, each as `[section, path in the project, text]`. */
    trashed: () =>
      Object.entries(readTree(trash))
        .filter(([name, text]) => text !== null && name !== '.gitignore')
        .map(([name, text]) => {
          const [, section, ...path] = name.split('/');
          return [section, relative(project.dir, `/${path.join('/')}`), text];
        }),
    mirror: (args, options) =>
      project.run(process.execPath, [CLI, 'run', ...args], { env, ...options }),
    tool,
    /** The value of an expression in the mirror. As hex, it is printed as it is. */
    ask: (expression, options) =>
      Buffer.from(
        succeeds(
          tool(`process.stdout.write(Buffer.from(String(${expression})).toString('hex'))`, options),
        ),
        'hex',
      ).toString(),
    startTool: script => project.start(argsFor(script), env),
  };
}

/** Enough to have an ignored folder linked. */
export const manyFilesIn = folder =>
  Object.fromEntries(Array.from({ length: 2100 }, (_, n) => [`${folder}/${n}.txt`, '']));

export const read = name => `fs.readFileSync(${JSON.stringify(name)}, 'utf8')`;

/** A tool that says that it has started, and goes on once it is sent a line. */
export const paused = (before, after) =>
  `${before}; console.log('started'); process.stdin.once('data', () => { ${after}; process.exit() })`;
