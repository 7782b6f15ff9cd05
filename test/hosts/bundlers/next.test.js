import { expect, test } from 'vitest';
import { recipe } from '../../support/docs.js';
import { ROOT } from '../../support/pack.js';
import { succeeds } from '../../support/project.js';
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

function build(files, ...flags) {
  const project = createProject({ ...APP, ...files });
  const env = { NEXT_TELEMETRY_DISABLED: '1' };
  return {
    project,
    ...project.run(process.execPath, [installed('next/dist/bin/next'), 'build', ...flags], { env }),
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

test('Next.js with webpack builds and renders both too', () => {
  const { project, ...run } = build(recipe('Next.js with webpack'), '--webpack');
  expect(succeeds(run)).toContain('(webpack)');
  expect(project.read('.next/server/app/index.html')).toContain(RENDERED);
});
