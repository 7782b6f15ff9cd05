// What the mirror itself costs, around a tool that does nothing.
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { appendFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { heading, ratio } from './measure.js';
import { here, writeProject } from './scratch.js';
import { application } from './sources.js';

const CLI = here('node_modules/fn.macro/dist/cli/main.js');
const REPORT =
  'data:text/javascript,process.on("exit",()=>console.log(process.resourceUsage().maxRSS/1024))';

// In a shared folder, the first run would also remove the mirrors that other benchmarks left.
const temporary = mkdtempSync(join(tmpdir(), 'bench-'));
process.env.TMPDIR = temporary;
process.on('exit', () => rmSync(temporary, { recursive: true, force: true }));

function measure(cwd) {
  const start = performance.now();
  const megabytes = Number(
    execFileSync(process.execPath, ['--import', REPORT, CLI, 'run', 'true'], { cwd }),
  );
  return { time: performance.now() - start, megabytes };
}

/** The first run, and the fastest of some later ones with one file changed. */
function costsOf(name, modules, ignoredFiles = 0) {
  const dir = writeProject(name, {
    ...application('macro', 'typical', modules),
    '.gitignore': 'data\n',
  });
  const data = Buffer.alloc(2 ** 30 / (ignoredFiles || 2 ** 30));
  mkdirSync(join(dir, 'data'));
  for (let n = 0; n < ignoredFiles; n++) writeFileSync(join(dir, `data/${n}.bin`), data);
  const first = measure(dir);
  const later = Array.from(
    { length: 7 },
    () => (appendFileSync(join(dir, 'src/m0.ts'), '\n'), measure(dir)),
  );
  return { first, 'one changed': later.sort((a, b) => a.time - b.time)[0] };
}

const base = costsOf('mirror-small', 1000);
for (const [label, costs] of [
  ['10,000 modules', costsOf('mirror-large', 10_000)],
  ['1,000 modules and an ignored folder of 1 GB', costsOf('mirror-ignored', 1000, 16_384)],
]) {
  heading(`fn-macro run true: ${label}, against 1,000 modules`);
  for (const [step, { time, megabytes }] of Object.entries(costs)) {
    ratio(`${step}: time`, time, base[step].time);
    ratio(`${step}: peak memory`, megabytes, base[step].megabytes, { unit: 'MB' });
  }
}

/** 25 assets of 8 MB beside the 1,000 modules. Each figure is the fastest of five runs. */
const dir = writeProject('mirror-assets', application('macro', 'typical', 1000));
mkdirSync(join(dir, 'assets'));
for (let n = 0; n < 25; n++) writeFileSync(join(dir, `assets/${n}.mp4`), randomBytes(8 * 2 ** 20));
const afterChanging = files =>
  Array.from({ length: 5 }, () => {
    for (const file of files) appendFileSync(join(dir, file), '\n');
    return measure(dir);
  }).sort((a, b) => a.time - b.time)[0];
const assets = count => Array.from({ length: count }, (_, n) => `assets/${n}.mp4`);

heading('fn-macro run true: 1,000 modules and 200 MB of assets, against 1,000 modules');
for (const [step, { time, megabytes }, against] of [
  ['first', measure(dir), base.first],
  ['one module changed', afterChanging(['src/m0.ts']), base['one changed']],
  ['one asset changed', afterChanging(assets(1)), base['one changed']],
  ['all assets changed', afterChanging(assets(25)), base['one changed']],
]) {
  ratio(`${step}: time`, time, against.time);
  ratio(`${step}: peak memory`, megabytes, against.megabytes, { unit: 'MB' });
}
