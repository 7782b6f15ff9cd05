// Each route to a file outside the workspace, links included, mirrors it in the same way in every run.
import { mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { dirname } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { enter, startRun } from '../../mirror/in-process.js';
import { CALLS, create, readTree, readTreeWithTimes } from '../../mirror/support.js';

const OUTSIDE = {
  'lib/package.json': {},
  'lib/.git/hooks/a.js': CALLS,
  'lib/.gitignore': 'dist',
  'lib/src/a.ts': CALLS,
  'lib/dist/a.js': CALLS,
  'lib/dist/b.js': CALLS,
  'lib/node_modules/x/package.json': {},
  'lib/node_modules/x/index.js': CALLS,
  'common/a.js': CALLS,
};
const LINKS = {
  'lib/node_modules/x/data': '../../../common',
  'lib/node_modules/own': '../../common',
  alias: 'lib',
};
const TARGETS = [
  ...Object.keys({ ...OUTSIDE, ...LINKS }),
  ...['lib', 'lib/dist', 'lib/.git/hooks', 'lib/node_modules/x', 'alias/dist/a.js'],
];

const route = fc.record({
  kind: fc.constantFrom('import', 'link', 'reference'),
  target: fc.constantFrom(...TARGETS),
});

function addRoute({ kind, target }, name, project) {
  const path = `app/routes/${name}`;
  const relativeTarget = `../../../${target}`;
  mkdirSync(project.path(path), { recursive: true });
  if (kind === 'import') project.write(`${path}/a.js`, `import '${relativeTarget}';`);
  else if (kind === 'link') symlinkSync(relativeTarget, project.path(`${path}/link`));
  else project.write(`${path}/tsconfig.json`, { references: [{ path: relativeTarget }] });
}

test('an idle tool changes nothing, and a first run finds the same mirror as a later one', () => {
  const project = create({ ...OUTSIDE, 'app/package.json': {} }, LINKS);
  const app = { ...project, dir: project.path('app') };
  enter(app);
  const runIdleTool = () => {
    const before = readTree(project.dir);
    const run = startRun(app);
    const mirrored = readTreeWithTimes(dirname(run.dir));
    expect([run.end(), project.trashed(), readTree(project.dir)]).toEqual([true, [], before]);
    return mirrored;
  };

  const check = routes => {
    for (const path of [project.home, project.path('app/routes')])
      rmSync(path, { recursive: true, force: true });
    runIdleTool();
    routes.forEach((each, index) => addRoute(each, index, project));
    const later = runIdleTool();
    rmSync(project.home, { recursive: true });
    expect(runIdleTool()).toEqual(later);
  };
  const examples = [
    [{ kind: 'import', target: 'lib/.git/hooks/a.js' }],
    [{ kind: 'link', target: 'lib/node_modules/x/data' }],
    [
      { kind: 'import', target: 'lib' },
      { kind: 'import', target: 'lib/dist/a.js' },
    ],
  ].map(routes => [routes]);
  fc.assert(fc.property(fc.array(route, { minLength: 1, maxLength: 4 }), check), {
    seed: 1,
    numRuns: 60,
    examples,
  });
});
