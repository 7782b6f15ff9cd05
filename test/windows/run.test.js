import { copyFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CALLS, createProject, FN_MACRO, hostPath, withCrlf } from './project.js';
import { batchFileFor, NODE_FOLDER } from './wine.js';

test('the new version of a tool runs after an upgrade', async () => {
  const project = createProject('Upgraded', {});
  for (const version of [1, 2]) {
    project.write(`node_modules/tool-${version}/bin.js`, `console.log('version ${version}')`);
    project.write('node_modules/.bin/tool.cmd', batchFileFor(`../tool-${version}/bin.js`));
    expect(await project.succeeds(`${FN_MACRO} run tool`)).toBe(`version ${version}\n`);
  }
});

test('git runs in the real folder through a shell, and is told to stop without one', async () => {
  // The accent is for `cpSync` and for batch files, which both stumble over one.
  // Node stands in for git, so `git status` runs the file `status`.
  const project = createProject('Répo', {
    'package.json': {},
    status: 'console.log(JSON.stringify([process.cwd(), process.argv[2]]))',
    'tool.js': `const { execSync, execFileSync } = require('child_process');
      execSync('git status "' + __filename + '"', { stdio: 'inherit' });
      execFileSync('git', ['-p', 'process.env.GIT_CONFIG_VALUE_3'], { stdio: 'inherit' });`,
  });
  project.write('git/.gitignore', '*');
  copyFileSync(hostPath(`${NODE_FOLDER}\\node.exe`), project.path('git/git.exe'));
  const PATH = [`${project.dir}\\git`, NODE_FOLDER, String.raw`C:\windows\system32`].join(';');
  const printed = await project.succeeds(`${FN_MACRO} run node tool.js`, { env: { PATH } });
  const [seen, filter] = printed.split('\n');
  expect(JSON.parse(seen)).toEqual([project.dir, `${project.dir}\\tool.js`]);
  expect(filter).toMatch(/not started through a shell.*--in-place/);
});

test('in place, a batch file and its children get the arrows, and the NODE_OPTIONS of the user', async () => {
  const project = createProject('In Place', {
    'a.js': CALLS,
    'own preload.cjs': "console.log('own')",
    'node_modules/.bin/tool.cmd': batchFileFor('../tool/bin.mjs'),
    'node_modules/tool/bin.mjs': `import { execSync, spawn } from 'node:child_process';
      console.log(process.cwd(), process.argv.slice(2));
      await import('../../a.js');
      execSync('set NODE_OPTIONS=--no-warnings&& node a.js', { stdio: 'inherit' });
      spawn('set "NODE_OPTIONS=--no-warnings" && node A.js', { shell: true, stdio: 'inherit' });`,
  });
  const cwd = project.dir.toLowerCase();
  const env = { NODE_OPTIONS: `--require ${JSON.stringify(`${project.dir}\\own preload.cjs`)}` };
  const printed = await project.succeeds(`${FN_MACRO} run --in-place tool "a b" c\\d`, {
    cwd,
    env,
  });
  expect(printed).toBe(`own\nown\n${cwd} [ 'a b', 'c\\\\d' ]\n[ 2 ]\n[ 2 ]\n[ 2 ]\n`);
});

test('in place, a write keeps the calls, however its path is spelled', async () => {
  const source = `${CALLS}// edits: \n`;
  const project = createProject('Written', {
    'src/a.js': source,
    'tool.cjs': `const fs = require('fs'), path = require('path');
      const file = path.resolve('src/a.js');
      const edit = () => fs.readFileSync('src/a.js', 'utf8').replace('edits: ', '$&x');
      for (const name of [file.toLowerCase(), file.toUpperCase(), path.toNamespacedPath(file)])
        fs.writeFileSync(name, edit());
      fs.writeFileSync('new.tmp', edit());
      fs.renameSync('new.tmp', 'SRC/a.js');
      console.log(edit().includes('$ => $ + 1'));`,
  });
  expect(await project.succeeds(`${FN_MACRO} run --in-place node tool.cjs`)).toBe('true\n');
  expect(project.read('src/a.js')).toBe(withCrlf(source.replace('edits: ', '$&xxxx')));
});

test('output is delivered once a virus scanner lets go of the old file', async () => {
  const project = createProject('Scanned', {
    'dist/a.js': 'old',
    'build.cjs': "require('fs').writeFileSync('dist/a.js', 'new')",
    // It holds the file open until a rename has failed for that reason.
    'scanner.cjs': `const fs = require('fs'), { renameSync } = fs, file = fs.openSync('dist/a.js');
      fs.renameSync = (from, to) => {
        try { renameSync(from, to); }
        catch (error) { console.log(error.code); fs.closeSync(file); throw error; }
      };
      require('module').syncBuiltinESMExports();`,
  });
  const cli = 'node_modules/fn.macro/dist/cli/main.js';
  const printed = await project.succeeds(`node --require ./scanner.cjs ${cli} run node build.cjs`);
  expect([printed, project.read('dist/a.js')]).toEqual(['EPERM\n', 'new']);
});
