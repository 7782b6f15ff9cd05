import { tmpdir } from 'node:os';
import { delimiter, dirname } from 'node:path';
import { chromium } from 'playwright-core';
import { expect, test } from 'vitest';
import { TARBALL } from '../../support/pack.js';
import { projectsIn, succeeds } from '../../support/project.js';
import { NODE_24, onPath } from '../support.js';
import { SHOWN, STARTERS } from './starters.js';

const createOutside = projectsIn(tmpdir());

async function textInBrowser(folder) {
  const browser = await chromium.launch({ executablePath: onPath('chromium') });
  try {
    const page = await browser.newPage();
    await page.route('**/*', route => {
      const { pathname } = new URL(route.request().url());
      return route.fulfill({ path: folder + (pathname === '/' ? '/index.html' : pathname) });
    });
    await page.goto('http://localhost/');
    await page.getByText('Ada').waitFor();
    return await page.innerText('body');
  } finally {
    await browser.close();
  }
}

test.for(Object.keys(STARTERS))(
  'after `init --yes`, %s works',
  { timeout: 600_000 },
  async name => {
    const { create, scaffold = {}, files, ...app } = STARTERS[name];
    const project = createOutside({});
    const env = {
      PATH: dirname(NODE_24) + delimiter + process.env.PATH,
      NEXT_TELEMETRY_DISABLED: '1',
      ASTRO_TELEMETRY_DISABLED: '1',
      // create-next-app keeps its answers there.
      XDG_CONFIG_HOME: project.path('config'),
    };
    const write = all =>
      Object.entries(all).forEach(([file, text]) => project.write(`app/${file}`, text));
    const run = (command, ...args) => project.run(command, args, { cwd: project.path('app'), env });

    if (create) succeeds(project.run('npx', ['--yes', '--prefer-offline', ...create], { env }));
    write(scaffold);
    succeeds(run('npm', 'install', '--save-dev', '--prefer-offline', '--no-audit', TARBALL));
    expect(succeeds(run('npx', 'fn-macro', 'init', '--yes'))).not.toContain('by hand');
    expect(succeeds(run('npx', 'fn-macro', 'init'))).toMatch(/^There is nothing to change/);

    write(files);
    const { scripts } = JSON.parse(project.read('app/package.json'));
    const own = ['check', 'build', 'lint', 'test'].filter(each => scripts[each]);
    for (const script of own) {
      const { status, output } = run('npm', 'run', script);
      expect(status, output).toBe(0);
      expect(output.replace(/\b0 warnings/gi, ''), output).not.toMatch(/warn|⚠/i);
    }

    if (app.opens) expect(await textInBrowser(project.path(`app/${app.opens}`))).toContain(SHOWN);
    else if (app.renders) expect(project.read(`app/${app.renders}`)).toContain(SHOWN);
    else expect(succeeds(run(NODE_24, app.prints))).toBe(`${SHOWN}\n`);

    const [file, text] = Object.entries(files).find(([, each]) => each.includes('fn($.name)'));
    write({ [file]: text.replace('$.name', '$.nmae') });
    const line = text.slice(0, text.indexOf('$.name')).split('\n').length;
    const { status, output } = run('npm', 'run', own[0]);
    expect(status).not.toBe(0);
    expect(output).toMatch(new RegExp(`${file.replace('+', '\\+')}(?:[(:]|" )${line}\\b[^]*nmae`));
  },
);
