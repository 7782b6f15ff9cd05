// The official starters, as their own commands make them, and what a user would write in each.

export const IMPORT = "import fn from 'fn.macro';";
const USERS = "[{ name: 'Ada', tags: ['x'] }, { name: 'Bo', tags: [] }]";

/** In a script. With the declarations alone, `tag` is an implicit any. */
const LIBRARY = `${IMPORT}

export const users = ${USERS};
export const tags = users.flatMap(fn($.tags.map(tag => tag.toUpperCase())));
`;
/** In a component. The tests misspell this property. */
const NAMES = 'const names = users.map(fn($.name)).concat(tags).join();';
const uses = from => `${IMPORT}\nimport { tags, users } from '${from}';\n`;

const reactApp = (from, tag = 'p') => `${uses(from)}
export default function App() {
  ${NAMES}
  return <${tag}>{names}</${tag}>;
}
`;

export const SHOWN = 'Ada,Bo,X';

/** npm installs nothing newer, so every run gets the same versions. Move it to try newer ones. */
export const RELEASED_BEFORE = '2026-12-22';

const WORKSPACE_TSCONFIG = {
  compilerOptions: { strict: true, noEmit: true, module: 'preserve' },
  include: ['src'],
};

const vite = (template, files) => ({
  create: ['create-vite@9.4.1', 'app', '--template', template, '--no-interactive'],
  files: { 'src/users.ts': LIBRARY, ...files },
  opens: 'dist',
});

/** What create-react-app makes of a template, without its three installs. */
const createReactApp = (template, script, component) => ({
  template: { name: template, folder: 'template' },
  manifest: read => ({
    ...read('template.json').package,
    scripts: {
      start: 'react-scripts start',
      build: 'react-scripts build',
      test: 'react-scripts test',
      eject: 'react-scripts eject',
    },
    browserslist: ['last 1 chrome version'],
  }),
  install: ['react-scripts@5.0.1', 'react@19.3.1', 'react-dom@19.3.1'],
  sharesInstall: 'react-scripts',
  // react-scripts uses the deprecated fs.F_OK.
  env: { NODE_OPTIONS: '--disable-warning=DEP0176' },
  files: {
    [`src/users.${script}`]: LIBRARY,
    [`src/App.${component}`]: reactApp('./users'),
    [`src/App.test.${component}`]: `${IMPORT}
import { render, screen } from '@testing-library/react';
import App from './App';

test('shows the names', () => {
  render(<App />);
  expect(screen.getAllByText(/Ada/).map(fn($.textContent))).toEqual(['${SHOWN}']);
});
`,
  },
  opens: 'build',
});

// Without --no-observe, the app would send telemetry.
const nest = (type, extension) => ({
  create: [
    '@nestjs/cli@12.0.15',
    'new',
    'app',
    `--type=${type}`,
    '--package-manager=npm',
    '--no-observe',
    '--skip-skills',
    '--skip-install',
    '--skip-git',
  ],
  files: {
    'src/users.ts': LIBRARY,
    // The starter's own tests expect this greeting.
    'src/app.service.ts': `${IMPORT}
import { Injectable } from '@nestjs/common';

@Injectable()
export class AppService {
  getHello(): string {
    return ['Hello ', ' World!'].map(fn($.trim())).join(' ');
  }
}
`,
    'src/main.ts': `${uses(`./users${extension}`)}import { NestFactory } from '@nestjs/core';
import { AppModule } from './app.module${extension}';

${NAMES}
void NestFactory.create(AppModule).then(app =>
  app
    .use((_: unknown, response: { send(text: string): void }) => response.send(names))
    .listen(process.env.PORT!, '127.0.0.1'),
);
`,
  },
  serves: [['start'], ['start:prod']],
});

/**
 * - `create` (arguments of npx) or `template` (a package) makes the starter, and `scaffold` adds files.
 * - `manager` is npm by default, and also installs the packages in `install`.
 *   The command `afterInstall` follows. Starters with the same `sharesInstall` pass one node_modules on.
 * - The built app `opens` in a browser, `renders` a file, or `prints`. Each script in `serves` starts a server.
 * - `production` has the `script` that starts it without development dependencies. What it `needs`
 *   moves to `dependencies` first. If that includes fn.macro, `init` must say so.
 */
export const STARTERS = {
  React: vite('react-ts', {
    'src/App.tsx': `${uses('./users.ts')}import { useState } from 'react';
export default function App() {
  const [text, setText] = useState('');
  ${NAMES}
  return <p>{names}<input value={text} onChange={fn(setText($.target.value))} /></p>;
}`,
  }),
  Vue: vite('vue-ts', {
    'src/App.vue': `<script setup lang="ts">\n${uses('./users.ts')}${NAMES}\n</script>\n<template><p>{{ names }}</p></template>`,
  }),
  Svelte: vite('svelte-ts', {
    'src/App.svelte': `<script lang="ts">\n${uses('./users')}${NAMES}\n</script>\n<p>{names}</p>`,
  }),
  vanilla: vite('vanilla-ts', {
    'src/main.ts': `${uses('./users.ts')}${NAMES}\ndocument.body.textContent = names;`,
  }),
  'Next.js': {
    create: [
      'create-next-app@16.4.3',
      'app',
      '--yes',
      '--ts',
      '--eslint',
      '--app',
      '--empty',
      '--no-tailwind',
      '--skip-install',
      '--disable-git',
    ],
    // Where CI is set, Next.js warns of any build that starts without this folder.
    scaffold: { '.next/cache/.keep': '' },
    files: {
      'app/users.ts': LIBRARY,
      'app/page.tsx': `'use client';\n${uses('./users')}import { useState } from 'react';
export default function Page() {
  const [text, setText] = useState('');
  ${NAMES}
  return <p>{names}<input value={text} onChange={fn(setText($.target.value))} /></p>;
}`,
    },
    renders: '.next/server/app/index.html',
    production: { script: ['start', '--', '--hostname', '127.0.0.1'] },
  },
  SvelteKit: {
    create: [
      'sv@0.17.1',
      'create',
      'app',
      '--template',
      'minimal',
      '--types',
      'ts',
      '--add',
      'eslint',
      '--no-install',
    ],
    files: {
      'src/lib/users.ts': LIBRARY,
      'src/routes/+page.ts': 'export const prerender = true;\n',
      'src/routes/+page.svelte': `<script lang="ts">\n${uses('$lib/users')}${NAMES}\n</script>\n<p>{names}</p>`,
    },
    renders: '.svelte-kit/output/prerendered/pages/index.html',
  },
  // create-astro downloads its templates, so this has the few files of a minimal project.
  Astro: {
    scaffold: {
      'package.json': {
        type: 'module',
        scripts: { build: 'astro build', check: 'astro check' },
        dependencies: { astro: '^7', '@astrojs/check': '^0.9', typescript: '~6.0' },
      },
      'astro.config.mjs':
        "// @ts-check\nimport { defineConfig } from 'astro/config';\n\nexport default defineConfig({});\n",
      'tsconfig.json': {
        extends: 'astro/tsconfigs/strict',
        include: ['.astro/types.d.ts', '**/*'],
        exclude: ['dist'],
      },
    },
    files: {
      'src/users.ts': LIBRARY,
      'src/pages/index.astro': `---\n${uses('../users')}${NAMES}\n---\n{[names].map(fn(<p>{$}</p>))}`,
    },
    renders: 'dist/index.html',
  },
  'Babel and Jest': {
    scaffold: {
      'package.json': {
        scripts: { build: 'babel src --out-dir lib --extensions .ts', check: 'tsc', test: 'jest' },
        devDependencies: {
          '@babel/cli': '^7',
          '@babel/core': '^7',
          '@babel/preset-env': '^7',
          '@babel/preset-typescript': '^7',
          jest: '^30',
          typescript: '~6.0',
        },
      },
      'babel.config.js':
        "module.exports = {\n  presets: ['@babel/preset-env', '@babel/preset-typescript'],\n};\n",
      'tsconfig.json': {
        compilerOptions: { strict: true, noEmit: true, module: 'preserve' },
        include: ['src'],
      },
    },
    files: {
      'src/users.ts': LIBRARY,
      'src/main.ts': `${uses('./users')}${NAMES}\nconsole.log(names);`,
      'users.test.js': `${uses('./src/users')}test('tags', () => expect([...tags, ...users.map(fn($.tags.length))]).toEqual(['X', 1, 0]));`,
    },
    prints: 'lib/main.js',
  },
  'a library built by tsc': {
    scaffold: {
      'package.json': {
        type: 'module',
        scripts: { build: 'tsc' },
        devDependencies: { typescript: '~7.1' },
      },
      'tsconfig.json': {
        compilerOptions: {
          strict: true,
          module: 'nodenext',
          declaration: true,
          rootDir: 'src',
          outDir: 'dist',
        },
        include: ['src'],
      },
    },
    files: {
      'src/users.ts': LIBRARY,
      'src/main.ts': `${uses('./users.js')}${NAMES}\nconsole.log(names);`,
    },
    prints: 'dist/main.js',
  },
  'NestJS with Vitest': { ...nest('esm', '.js'), production: { script: ['start:prod'] } },
  Expo: {
    template: { name: 'expo-template-blank-typescript@57.0.28', folder: '.' },
    // The starter has no script that checks types.
    manifest(read) {
      const manifest = read('package.json');
      return { ...manifest, scripts: { ...manifest.scripts, typecheck: 'tsc --noEmit' } };
    },
    install: ['react-dom@19.2.3', 'react-native-web@0.21.4'],
    files: {
      'users.ts': LIBRARY,
      'App.tsx': `import { Text } from 'react-native';\n${reactApp('./users', 'Text')}`,
    },
    serves: [['web', '--', '--localhost']],
  },
  "Bun's React starter": {
    manager: 'bun',
    create: ['init', '--react', 'app'],
    install: [
      '@types/bun@1.4.5',
      '@types/react@19.3.4',
      '@types/react-dom@19.3.0',
      'react@19.3.1',
      'react-dom@19.3.1',
      'typescript@7.1.2',
    ],
    files: {
      'src/users.ts': LIBRARY,
      'src/App.tsx': `${reactApp('./users')}export { App };\n`,
      'src/index.ts': `${IMPORT}
import { serve } from 'bun';
import index from './index.html';

serve({
  hostname: '127.0.0.1',
  routes: Object.fromEntries(['/', '/*'].map(fn([$, index]))),
  development: process.env.NODE_ENV !== 'production',
});
`,
    },
    opens: 'dist',
    serves: [['dev'], ['start']],
    production: { script: ['start'], needs: ['react', 'react-dom', 'fn.macro'] },
  },
  // The app has no call of its own, and the server runs its sibling's source.
  'a pnpm workspace': {
    manager: 'pnpm',
    scaffold: {
      'package.json': {
        private: true,
        scripts: {
          check: 'pnpm -r check',
          build: 'pnpm -r build',
          test: 'pnpm -r test',
          start: 'pnpm --filter server start',
        },
      },
      'pnpm-workspace.yaml': 'packages: [apps/*, packages/*]\nresolutionMode: time-based\n',
      'packages/users/package.json': {
        name: 'users',
        type: 'module',
        exports: './src/index.ts',
        scripts: { check: 'tsc', test: 'vitest run' },
      },
      'packages/users/tsconfig.json': WORKSPACE_TSCONFIG,
      'packages/users/src/index.ts': 'export {};\n',
      'apps/web/package.json': {
        name: 'web',
        type: 'module',
        scripts: { check: 'tsc', build: 'vite build' },
        dependencies: { users: 'workspace:*' },
      },
      'apps/web/tsconfig.json': WORKSPACE_TSCONFIG,
      'apps/web/index.html': '<body><script type="module" src="/src/main.ts"></script></body>\n',
      'apps/web/src/main.ts': "import { names } from 'users';\ndocument.body.append(names);\n",
      'apps/server/package.json': {
        name: 'server',
        type: 'module',
        scripts: { start: 'tsx main.ts' },
        dependencies: { users: 'workspace:*' },
      },
      'apps/server/main.ts': `import { createServer } from 'node:http';
import { names } from 'users';
createServer((_, response) => response.end(names)).listen(Number(process.env.PORT), '127.0.0.1');
`,
    },
    install: ['--workspace-root', 'tsx@4.23.16', 'typescript@6.0.3', 'vite@8.4.4', 'vitest@4.1.12'],
    afterInstall: ['pnpm', 'install', '--no-frozen-lockfile'],
    // At the level that these tests inherit, pnpm hides what scripts print.
    env: { npm_config_loglevel: 'info' },
    files: {
      'packages/users/src/users.ts': LIBRARY,
      'packages/users/src/index.ts': `${uses('./users')}export ${NAMES}\n`,
      'packages/users/index.test.ts': `import { expect, test } from 'vitest';
import { names } from './src';
test('names', () => expect(names).toBe('${SHOWN}'));
`,
    },
    opens: 'apps/web/dist',
    serves: [['start']],
  },
};

// The tests in ../in-place install the starters below, and check more in them.

export const CREATE_REACT_APP = {
  TypeScript: {
    ...createReactApp('cra-template-typescript@1.3.0', 'ts', 'tsx'),
    // create-react-app writes tsconfig.json in this way.
    afterInstall: ['node', '-e', "require('react-scripts/scripts/utils/verifyTypeScriptSetup')()"],
    serves: [['start']],
    // Its build quotes the line of a type error, and names no file.
    location: line => `> ${line} \\|`,
  },
  JavaScript: createReactApp('cra-template@1.3.0', 'js', 'js'),
};

/** In CommonJS, which the webpack builder needs. */
export const NEST_WITH_JEST = {
  ...nest('cjs', ''),
  install: [
    '@rspack/core@2.3.7',
    '@swc/cli@0.8.2',
    '@swc/core@1.16.31',
    'fork-ts-checker-webpack-plugin@9.2.4',
    'ts-loader@9.6.2',
    'tsconfig-paths-webpack-plugin@4.2.0',
    'webpack@5.114.2',
    'webpack-node-externals@3.0.0',
  ],
  // Its scripts run Jest with --experimental-vm-modules.
  env: { NODE_OPTIONS: '--disable-warning=ExperimentalWarning' },
};

export const ANGULAR = {
  create: ['@angular/cli@22.3.1', 'new', 'app', '--defaults', '--skip-install', '--skip-git'],
  files: {
    'src/app/users.ts': LIBRARY,
    'src/app/app.ts': `${uses('./users')}import { Component } from '@angular/core';

${NAMES}

@Component({ selector: 'app-root', template: '<p>{{ names }}</p>' })
export class App {
  protected readonly names = names;
}
`,
    'src/app/app.spec.ts': `${IMPORT}
import { TestBed } from '@angular/core/testing';
import { App } from './app';

it('shows the names', async () => {
  const fixture = TestBed.createComponent(App);
  await fixture.whenStable();
  const element: HTMLElement = fixture.nativeElement;
  expect(Array.from(element.children).map(fn($.textContent))).toEqual(['${SHOWN}']);
});
`,
  },
  opens: 'dist/app/browser',
};

export const DOCUSAURUS = {
  create: [
    'create-docusaurus@3.10.2',
    'app',
    'classic',
    '--typescript',
    '--skip-install',
    '--package-manager=npm',
  ],
  // Otherwise it asks the registry for a newer version.
  env: { NO_UPDATE_NOTIFIER: '1' },
  files: {
    'src/users.ts': LIBRARY,
    'src/pages/index.tsx': reactApp('../users'),
  },
  renders: 'build/index.html',
};
