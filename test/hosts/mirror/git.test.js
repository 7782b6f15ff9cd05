// Git, started by the tool, works on the user's own text.
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { succeeds } from '../../support/project.js';
import { ARROWS, CALLS, create } from '../../mirror/support.js';

const COMMIT = 'git add -A && git commit -qm change';

function createRepository(files) {
  const project = create({ 'src/a.js': CALLS, ...files });
  const sh = script => succeeds(project.run('sh', ['-ec', script]));
  sh(
    `git init -qb main; git config user.name Test; git config user.email test@example.com; ${COMMIT}`,
  );
  return {
    ...project,
    sh,
    inMirror: (script, options) => project.mirror(['sh', '-ec', script], options),
  };
}

test("a clean tree is clean, and the top folder is the mirror's", () => {
  const project = createRepository({ film: Buffer.alloc(5 * 2 ** 20) });
  const script = `git status --porcelain; git -C "$PWD" diff --exit-code -- "$PWD/a.js"
    cat "$(git -c core.quotePath=false rev-parse --show-toplevel)/src/a.js"`;
  expect(project.inMirror(script, { cwd: project.path('src') })).toMatchObject({
    status: 0,
    output: ARROWS,
  });
});

test("a commit has the calls, and all of the tool's changes", () => {
  const project = createRepository({ 'old.txt': '' });
  succeeds(
    project.inMirror(`sed -i s/let/var/ src/a.js; rm old.txt; echo new > new.txt; ${COMMIT}`),
  );
  expect(project.sh('git show HEAD:src/a.js')).toBe(CALLS.replace('let', 'var'));
  expect(project.sh('git status --porcelain; git ls-files')).toBe(
    'new.txt\npackage.json\nsrc/a.js\n',
  );
});

test('what git checks out is in the mirror at once, expanded', () => {
  const project = createRepository({});
  project.sh(`git checkout -qb other; git mv src/a.js src/b.js; ${COMMIT}; git checkout -q main`);
  expect(succeeds(project.inMirror('git checkout -q other; ls src; cat src/b.js'))).toBe(
    `b.js\n${ARROWS}`,
  );
  expect(project.sh('git status --porcelain; ls src')).toBe('b.js\n');
});

test('git does not go on if a change cannot be delivered', () => {
  const project = createRepository({});
  const run = project.inMirror(`echo 'other()' > src/a.js; touch b; ${COMMIT}`);
  expect(run).toMatchObject({ status: 1, stderr: expect.stringContaining('git was stopped') });
  expect(project.sh('git rev-list --count HEAD')).toBe('1\n');
});

test('git that is started by its full path fails, and commits nothing', () => {
  const project = createRepository({});
  const git = project.sh('command -v git').trim();
  const run = project.inMirror(`${git} log --format=%s; ${git} commit -qam wrong`);
  expect(run).toMatchObject({
    stdout: 'change\n',
    stderr: expect.stringContaining('not started from PATH'),
  });
  expect([run.status > 0, project.sh('git show HEAD:src/a.js')]).toEqual([true, CALLS]);
});

test('the tool can make a repository of its own', () => {
  const project = createRepository({});
  const script = 'git init -q own; cd own; touch a; git add a; git status --porcelain';
  expect(project.inMirror(script)).toMatchObject({ status: 0, output: 'A  a\n' });
  expect(project.sh('git -C own ls-files')).toBe('a\n');
});

test("a tool that puts git's own folder first on PATH, after node_modules/.bin, finds the shim", () => {
  const project = createRepository({});
  const first = dirname(project.sh('command -v git').trim());
  const script = `const bins = process.env.PATH.split(':').filter(path => path.endsWith('node_modules/.bin'));
    const PATH = [...bins, ${JSON.stringify(first)}].join(':');
    child_process.execSync('git diff --exit-code', { env: { ...process.env, PATH } })`;
  expect(project.tool(script)).toMatchObject({ status: 0, output: '' });
});
