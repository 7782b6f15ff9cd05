import { expect, test } from 'vitest';
import { recipe } from '../../support/docs.js';
import { ROOT } from '../../support/pack.js';
import { succeeds } from '../../support/project.js';
import { createLinkedProject } from '../cli/linked-project.js';
import { serve } from '../in-place/servers.js';
import { createProject, installed, MISTAKE } from '../support.js';

// The packages are installed above the app, and Turbopack reads nothing outside its root.
const CONFIG = recipe('Next.js')['next.config.mjs'].replace(
  'rules:',
  `root: ${JSON.stringify(ROOT)}, rules:`,
);
const APP = {
  'next.config.mjs': CONFIG,
  'app/layout.js': 'export default ({ children }) => <html><body>{children}</body></html>;',
  'app/page.js': `import fn from 'fn.macro';
    import { Client } from './client';
    export default function Page() {
      return <main>{[1, 2].map(fn(<i key={$}>{$ * 2}</i>))}<Client /></main>;
    }`,
  'app/client.jsx': `'use client';
    import { useState } from 'react';
    import fn from 'fn.macro';
    export function Client() {
      const [n, set] = useState(fn(7));
      return <button onClick={fn(set(fn($ + 1)))}>{n}</button>;
    }`,
};

const RENDERED = '<main><i>2</i><i>4</i><button>7</button></main>';

function build(files) {
  const project = createProject({ ...APP, ...files });
  const env = { NEXT_TELEMETRY_DISABLED: '1' };
  return {
    project,
    ...project.run(process.execPath, [installed('next/dist/bin/next'), 'build'], { env }),
  };
}

test('Next.js builds and renders a server and a client component', () => {
  const { project, ...run } = build();
  expect(succeeds(run)).toContain('Turbopack');
  expect(project.read('.next/server/app/index.html')).toContain(RENDERED);
});

test('Next.js shows a mistake at its place', () => {
  const { status, output } = build({ 'app/client.jsx': MISTAKE });
  expect(status).toBe(1);
  expect(output).toContain('client.jsx:3:27: `$2` cannot be mixed');
});

test('Next.js with webpack, as `init` sets it up, builds both, and starts without fn.macro', async () => {
  const { 'next.config.mjs': _, ...pages } = APP;
  const scripts = { build: 'next build --webpack', start: 'next start --hostname 127.0.0.1' };
  const app = createLinkedProject(['next', 'react', 'react-dom'], { scripts }, pages);
  app.cli('init', '--yes');
  expect(app.read('next.config.mjs')).toBe(recipe('Next.js with webpack')['next.config.mjs']);

  const env = { NEXT_TELEMETRY_DISABLED: '1' };
  expect(succeeds(app.run('npm', ['run', 'build'], { env }))).toContain('(webpack)');
  app.uninstall();
  const server = await serve({ manager: 'npm', folder: app.dir, env }, ['start']);
  expect(await server.request()).toContain(RENDERED);
});
