// What the copy itself costs, around a tool that does nothing.
import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { heading, ratio } from './measure.js';
import { here, writeProject } from './scratch.js';
import { application } from './sources.js';

const CLI = here('node_modules/fn.macro/dist/cli/main.js');
const REPORT =
  'data:text/javascript,process.on("exit",()=>console.log(process.resourceUsage().maxRSS/1024))';

function measure(cwd) {
  const start = performance.now();
  const megabytes = Number(
    execFileSync(process.execPath, ['--import', REPORT, CLI, 'run', 'true'], { cwd }),
  );
  return { time: performance.now() - start, megabytes };
}

/** The first copy, and the fastest of some later ones with one file changed. */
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
