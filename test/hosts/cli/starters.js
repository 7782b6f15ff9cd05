// The official starters, as their own commands make them, and what a user would write in each.

const IMPORT = "import fn from 'fn.macro';";
const USERS = "[{ name: 'Ada', tags: ['x'] }, { name: 'Bo', tags: [] }]";

/** In a script. With the declarations alone, `tag` is an implicit any. */
const LIBRARY = `${IMPORT}

export const users = ${USERS};
export const tags = users.flatMap(fn($.tags.map(tag => tag.toUpperCase())));
`;
/** In a component. The tests misspell this property. */
const NAMES = 'const names = users.map(fn($.name)).concat(tags).join();';
const uses = from => `${IMPORT}\nimport { tags, users } from '${from}';\n`;

export const SHOWN = 'Ada,Bo,X';

const vite = (template, files) => ({
  create: ['create-vite@9.4.1', 'app', '--template', template, '--no-interactive'],
  files: { 'src/users.ts': LIBRARY, ...files },
  opens: 'dist',
});

/** `create` or `scaffold` makes the starter. The built app `opens` in a browser, `renders` a file, or `prints`. */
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
};
