// Node, and the tools that run the user's programs in it. They get the Node hook.
import { isOlder } from '../../support/versions.js';
import { isBuildProgram } from '../edits/build-script.js';
import { nodeHook } from '../edits/node-hook.js';
import { configNames, type ConfigSearch } from '../project/find-config.js';
import { runsFiles } from '../project/programs.js';
import type { Project } from '../project/project.js';
import { hasFlag, isMirrored } from '../project/shell.js';
import { IN_PLACE, type KnownTool } from './tool.js';

const MOCHA_CONFIG: ConfigSearch = {
  names: configNames('.mocharc', 'cjs js mjs yaml yml jsonc json'),
  flags: ['--config'],
  searchesUp: () => true,
  isOptional: true,
};

export const NODE_TOOLS: KnownTool[] = [
  {
    name: 'Node',
    commands: ['node'],
    when: runsFiles,
    edits: [nodeHook('--import')],
    cases: [
      {
        // Unlike the hook, this also reaches the programs that it starts, as the mirror did.
        commands: ['node', 'nodemon'],
        when: (command, project) =>
          isMirrored(command) && runsFiles(command) && !isBuildProgram(command, project),
        ...IN_PLACE,
      },
      {
        // With an `--import`, Node would load the entry past a `--require` hook such as ts-node's.
        commands: ['node'],
        when: command => runsFiles(command) && hasFlag(command, '-r', '--require'),
        edits: [nodeHook('--require')],
      },
    ],
  },
  // It starts ts-node for a TypeScript file, and that takes no `--import`.
  { name: 'nodemon', commands: ['nodemon'], when: runsFiles, edits: [nodeHook('-r')] },
  {
    name: 'tsx',
    commands: ['tsx'],
    when: runsFiles,
    replacesMirror: true,
    edits: [nodeHook('--import')],
  },
  {
    name: 'ts-node',
    commands: ['ts-node', 'ts-node-esm'],
    when: runsFiles,
    replacesMirror: true,
    edits: [nodeHook('-r')],
  },
  {
    name: 'Mocha',
    commands: ['mocha', '_mocha'],
    config: MOCHA_CONFIG,
    replacesMirror: true,
    edits: [nodeHook('--require', MOCHA_CONFIG)],
    cases: [
      {
        commands: ['mocha', '_mocha'],
        when: (_, project) => mochaBypassesHook(project),
        ...IN_PLACE,
      },
    ],
  },
];

/** Mocha 11.7 loads ES modules by `require`, and before Node 22.15 no hook sees what those import. */
function mochaBypassesHook(project: Project): boolean {
  const usesRequire = !isOlder(project.version('mocha') ?? '0', '11.7');
  return (
    project.manifest.type === 'module' && usesRequire && isOlder(process.versions.node, '22.15')
  );
}
