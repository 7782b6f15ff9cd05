// `fn.compose(…)` around what ESLint's config exports.
import type { Node } from 'oxc-parser';
import { applyEdits } from '../../transform/write/edit.js';
import { importEntry, isEntry } from '../config/imports.js';
import { NOT_ALWAYS } from '../config/in-effect.js';
import { isOurs } from '../config/ours.js';
import { Uncertain, type ConfigFile } from '../config/read.js';
import {
  hasComments,
  indentAt,
  lineEnd,
  reindent,
  replaceText,
  semicolon,
} from '../config/write.js';
import { findPlugin, type ConfigEdit } from './edit.js';

/** The constant that holds a config too long to wrap where it stands. `remove` knows it by this name. */
export const UNCOMPOSED = 'uncomposed';

export const composedExport: ConfigEdit = {
  kind: 'config',
  byHand: "Import fn from 'fn.macro/eslint', and wrap what the file exports in fn.compose(...).",
  host: 'eslint',
  isThere: (config, project) => findPlugin(project, config, isCompose).isExported([]),
  add: addCompose,
  remove: undoCompose,
};

function isCompose(config: ConfigFile, node: Node): boolean {
  const callee = node.type === 'CallExpression' ? node.callee : undefined;
  return (
    callee?.type === 'MemberExpression' &&
    config.source(callee.property) === 'compose' &&
    isEntry(config, callee.object, 'eslint')
  );
}

function addCompose(original: ConfigFile): string {
  if (original.find('CallExpression').some(call => isCompose(original, call)))
    throw new Uncertain(NOT_ALWAYS);
  const [config, name] = importEntry(original, 'eslint');
  const { root, text } = config;
  const source = config.source(root);
  if (root.type.endsWith('Declaration')) throw new Uncertain('it exports a declaration');
  const statement = config.statements.find(
    ({ start, end }) => start <= root.start && root.end <= end,
  );
  const wrapsInPlace = root.type === 'ArrayExpression' || !source.includes('\n');
  if (wrapsInPlace || !statement || config.identifiers(UNCOMPOSED).length > 0)
    return replaceText(config, root, `${name}.compose(${source})`);

  // A formatter would indent every line of a call inside a call.
  const start = text.slice(statement.start, root.start);
  const exported = `${start}${name}.compose(${UNCOMPOSED})${semicolon(config)}`;
  const newline = lineEnd(text);
  const end = statement.end + (/^[ \t]*\/\/.*/.exec(text.slice(statement.end))?.[0].length ?? 0);
  return applyEdits(text, [
    { start: statement.start, end: root.start, text: `const ${UNCOMPOSED} = ` },
    { start: end, end, text: newline + newline + exported },
  ]);
}

function undoCompose(config: ConfigFile, node: Node): string | undefined {
  if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return undefined;
  const [argument] = node.arguments;
  const { object, property } = node.callee;
  if (!argument || config.source(property) !== 'compose' || !isOurs(config, object))
    return undefined;

  const { text, statements } = config;
  const index = statements.findIndex(({ start, end }) => start <= node.start && node.end <= end);
  const [declaration, exported] = [statements[index - 1], statements[index]];
  const prefix = `const ${UNCOMPOSED} = `;
  const wasMoved =
    config.source(argument) === UNCOMPOSED && config.identifiers(UNCOMPOSED).length === 2;
  if (wasMoved && exported && declaration && config.source(declaration).startsWith(prefix)) {
    const gap = /\s*$/.exec(text.slice(declaration.end, exported.start))?.[0] ?? '';
    return applyEdits(text, [
      {
        start: declaration.start,
        end: declaration.start + prefix.length,
        text: text.slice(exported.start, node.start),
      },
      { start: exported.start - gap.length, end: exported.end, text: '' },
    ]);
  }
  if (hasComments(config, node, argument)) {
    // The parentheses stay, with the comments in them.
    const comma = text.slice(argument.end, node.end).search(/(?<=^\s*),/);
    const cuts = [
      node.callee,
      ...(comma < 0 ? [] : [{ start: argument.end + comma, end: argument.end + comma + 1 }]),
    ];
    return applyEdits(
      text,
      cuts.map(({ start, end }) => ({ start, end, text: '' })),
    );
  }
  return replaceText(
    config,
    node,
    reindent(config, argument, indentAt(text, argument.start), indentAt(text, node.start)),
  );
}
