import { TextDocument } from 'vscode-languageserver-textdocument';
import { recipe } from '../support/docs.js';
import { CLI } from '../support/pack.js';
import { tsconfig } from '../support/typed-project.js';
import { startLanguageServer, startTsserver } from './clients.js';

export const HEAD = "import fn from 'fn.macro';\nimport { users } from './users.js';\n";
export const { compilerOptions } = JSON.parse(
  recipe('In the editor, with TypeScript 5 or 6', 'docs/types.md')['tsconfig.json'],
);
export const FILES = {
  'tsconfig.json': tsconfig({ ...compilerOptions, noUnusedLocals: true }),
  'users.ts':
    'export interface User { name: string; age: number }\nexport declare const users: User[], helper: 1;',
  'closed.ts': `${HEAD}export const names = ['é😀', ...users.map(fn($.name))], ages = users.map(fn.call('+', $.age, 1));`,
  'open.ts': '',
};

export const documentOf = text => TextDocument.create('', '', 0, text);

export function start(version, project, nodeArgs = []) {
  return version.startsWith('7')
    ? startLanguageServer(project.dir, [...nodeArgs, CLI, 'lsp', '--stdio'])
    : startTsserver(project.dir, nodeArgs);
}
