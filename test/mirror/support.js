import { mkdirSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname } from 'node:path';
import { CLI } from '../support/pack.js';
import { projectsIn, succeeds } from '../support/project.js';

export const IMPORT = "import fn from 'fn.macro';\n";
export const CALLS = `${IMPORT}export let a = [1].map(fn($ + 1)), b = 'b';\n`;
export const ARROWS = "\nexport let a = [1].map($ => $ + 1), b = 'b';\n";

const createOutside = projectsIn(tmpdir());

/** A project whose copies lie in a folder of their own. Its tools are scripts with `fs` at hand. */
export function create(files, links = {}) {
  const project = createOutside(files);
  const temporary = createOutside({});
  const env = { TMPDIR: temporary.dir };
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
    home: temporary.path(`fn-macro-${process.getuid()}`),
    mirror: (args, options) =>
      project.run(process.execPath, [CLI, 'run', ...args], { env, ...options }),
    tool,
    /** The value of an expression in the copy. As hex, it is printed as it is. */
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
