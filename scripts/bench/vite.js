import { execFileSync } from 'node:child_process';
import { transform } from 'fn.macro/transform';
import { heading, race, ratio } from './measure.js';
import { writeProject } from './scratch.js';
import { application } from './sources.js';

const build = plugin => `import { build } from 'vite';
  const start = performance.now();
  const plugins = [${plugin ? `(await import('${plugin}')).default()` : ''}];
  const importTime = performance.now() - start;
  await build({ plugins, logLevel: 'error', build: { sourcemap: process.argv[2] === 'true' } });
  console.log(JSON.stringify({ importTime, megabytes: process.resourceUsage().maxRSS / 1024 }));`;

/** The least that a plugin with our parser can cost: it parses, and returns an answer made beforehand. */
function idlePlugin(hasMaps) {
  const answers = {};
  for (const [filename, source] of Object.entries(application('macro', 'typical'))) {
    if (!source.includes('fn.macro')) continue;
    const { code, map } = transform(source, { filename });
    answers[filename] = { code, map: hasMaps ? map : null };
  }
  return {
    'answers.json': JSON.stringify(answers),
    'idle.js': `import { readFileSync } from 'node:fs';
      import { parseSync } from 'oxc-parser';
      const answers = JSON.parse(readFileSync('answers.json', 'utf8'));
      function handler(code, id) {
        parseSync(id, code, { rawTransfer: true }).program;
        return answers[id.slice(id.lastIndexOf('src/'))];
      }
      export default () => ({ name: 'idle', enforce: 'pre', transform: { filter: { code: 'fn.macro' }, handler } });`,
  };
}

const reports = {};
function task(name, style, plugin, files) {
  const cwd = writeProject(`vite-${name}`, {
    ...files,
    ...application(style, 'typical'),
    'index.html': '<script type="module" src="/src/main.ts"></script>',
    'build.js': build(plugin),
  });
  return hasMaps => () => {
    reports[name] = JSON.parse(
      execFileSync(process.execPath, ['build.js', String(hasMaps)], { cwd, encoding: 'utf8' }),
    );
  };
}

heading('A whole Vite build of 1,000 modules with 10 calls each');
const arrows = task('arrows', 'arrow');
const ours = task('ours', 'macro', 'fn.macro/vite');
for (const [label, hasMaps] of [
  ['without maps', false],
  ['with maps', true],
]) {
  const idle = task(`idle-${hasMaps}`, 'macro', './idle.js', idlePlugin(hasMaps));
  const tasks = { arrows: arrows(hasMaps), ours: ours(hasMaps), idle: idle(hasMaps) };
  const near = await race(tasks, { rounds: 12, warmUps: 1 });
  ratio(`fn.macro/vite / hand-written, ${label}`, near.ours, near.arrows);
  ratio('the same for a plugin that only parses', near.idle, near.arrows);
}
const far = await race(
  { arrows: arrows(true), babel: task('babel', 'macro', 'vite-plugin-babel-macros')(true) },
  { rounds: 3, warmUps: 0 },
);
ratio('vite-plugin-babel-macros / hand-written, with maps', far.babel, far.arrows);
for (const [name, label] of [
  ['ours', 'fn.macro/vite'],
  ['babel', 'vite-plugin-babel-macros'],
]) {
  ratio(`peak memory, ${label}`, reports[name].megabytes, reports.arrows.megabytes, { unit: 'MB' });
}
ratio(
  'import time, ours / vite-plugin-babel-macros',
  reports.ours.importTime,
  reports.babel.importTime,
);
