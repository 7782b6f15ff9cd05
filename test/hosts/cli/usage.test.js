import { tmpdir } from 'node:os';
import { describe, expect, test } from 'vitest';
import { projectsIn, succeeds } from '../../support/project.js';
import { CLI } from '../support.js';

describe('the command line', () => {
  const outside = files => projectsIn(tmpdir())({ 'tsconfig.json': {}, ...files });

  test.for([
    [['check', '--sourceMap'], "Unknown option '--sourceMap'"],
    [['check', 'a.ts'], 'not files'],
    [['check', '--outDir', 'x'], 'never emits JavaScript'],
    [['check', '--noEmit', '--emitDeclarationOnly'], 'contradict'],
    [['check'], 'TypeScript is not installed'],
    [['lsp'], '--stdio'],
    [['nope'], 'Unknown command "nope"'],
    [[], 'Name a command'],
  ])('refuses %j', ([args, message]) => {
    expect(outside().node(CLI, ...args)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });

  test.for(['4.9.5'])('refuses TypeScript %s', version => {
    const project = outside({ 'node_modules/typescript/package.json': { version } });
    expect(project.node(CLI, 'check').stderr).toContain(`TypeScript ${version} is not supported`);
  });

  test('--help and --version', () => {
    const help = (...args) => succeeds(outside().node(CLI, ...args, '--help'));
    const commands = help().match(/(?<=^ {2})[a-z]+/gm);
    expect(commands).toEqual(['init', 'remove', 'run', 'check', 'expand', 'lsp']);
    for (const name of commands) expect(help(name)).toMatch(`Usage: fn-macro ${name} `);
    expect(help('check')).toContain('--emitDeclarationOnly');
    expect(help('remove')).not.toContain('--emitDeclarationOnly');
    expect(succeeds(outside().node(CLI, '--version'))).toMatch(/^\d+\.\d+\.\d+\n$/);
  });
});
