// Takes our set-up out of a JavaScript or JSON config. It goes by what the file holds, so it also
// undoes a set-up that was made by hand or by an earlier release.
import { basename } from 'node:path';
import type { Node } from 'oxc-parser';
import { PACKAGE_NAME } from '../../core/names.js';
import { applyEdits, removeWithLine } from '../../transform/write/edit.js';
import { listImports, removeImport, requiredSpecifier } from '../init/config/imports.js';
import {
  Config,
  ifCertain,
  isFunction,
  listItems,
  propertyName,
  stringValue,
  unwrap,
} from '../init/config/read.js';
import { hasComments, indentAt, reindent, removeItem, replaceText } from '../init/config/write.js';
import { EXPO_CONFIG } from '../init/setup/babel.js';
import { GLOBALS, UNCOMPOSED } from '../init/setup/eslint.js';
import { JEST_TRANSFORMER, PRESET_PATTERN } from '../init/setup/jest.js';
import { CHECK_ADDED, CHECK_REPLACED } from '../init/setup/next.js';

/** Gives the file's text without one piece of set-up, if `node` is that piece. */
type Undo = (config: Config, node: Node) => string | undefined;

const CONFIG_NAME = /^\.|config|^(?:package|settings|jest[\w.-]*|nodemon)\.json$/;
const ENTRY = /^(?:module:|npm:|--(?:import|require)=|(?:\.\/)?node_modules\/)?fn\.macro\/[\w-]+$/;
/** Their tools work the same with no config as with an empty one. */
const OPTIONAL_CONFIG =
  /^(?:(?:vite|vitest|next|babel|jest|webpack|rspack)\.config\.|\.(?:babel|mocha)rc)/;

const UNDOS: Undo[] = [
  undoPlugin,
  undoCompose,
  undoEntryName,
  undoLintRule,
  undoGlobals,
  undoNextCheck,
];

/** The text without the set-up that can be removed with certainty. */
export function removeSetUp(file: string, text: string): string {
  let config = ifCertain(() => new Config(file, text));
  if (!config) return text;
  for (let next = undoLast(config); next; next = undoLast(config)) config = next;
  return config.text;
}

/** From the end of the file, because `init` appends, and only a last property is pruned. */
function undoLast(config: Config): Config | undefined {
  for (const node of [...config.parents.keys()].reverse()) {
    for (const undo of UNDOS) {
      const result = ifCertain(() => {
        const text = undo(config, node);
        return text === undefined ? undefined : new Config(config.file, text);
      });
      if (result) return result;
    }
  }
  const unused = listImports(config).findLast(
    ({ specifier, statement, names }) =>
      ENTRY.test(specifier) &&
      names.every(name =>
        config
          .identifiers(name)
          .every(({ start }) => start >= statement.start && start < statement.end),
      ),
  );
  return unused && new Config(config.file, removeImport(config, unused));
}

/** Whether a file that has lost our set-up holds nothing else, and its tool can do without it. */
export function holdsNothing(file: string, text: string): boolean {
  const compact = (code: string): string => code.replace(/[\s;,]/g, '').replaceAll('"', "'");
  const blanks = ['{}', 'export default {}', 'module.exports = {}', EXPO_CONFIG].map(compact);
  return (
    text.trim() === '' || (OPTIONAL_CONFIG.test(basename(file)) && blanks.includes(compact(text)))
  );
}

/** Whether `node` is the default export of one of our plugins' entry points. */
function isOurs(config: Config, node: Node): boolean {
  const specifier =
    node.type === 'Identifier'
      ? listImports(config).find(({ names }) => names.includes(node.name))?.specifier
      : requiredSpecifier(node);
  if (!ENTRY.test(specifier ?? '') || specifier === `${PACKAGE_NAME}/transform`) return false;
  // Another variable of the same name would make the uses ambiguous.
  const declarations = node.type === 'Identifier' ? config.identifiers(node.name) : [];
  return declarations.filter(each => isDeclaration(config, each)).length <= 1;
}

function isDeclaration(config: Config, id: Node): boolean {
  const parent = config.parents.get(id);
  if (!parent) return false;
  if (isFunction(parent)) return parent.body !== id;
  const isPattern =
    parent.type === 'ArrayPattern' || config.parents.get(parent)?.type === 'ObjectPattern';
  return (
    isPattern ||
    parent.type.startsWith('Import') ||
    (parent.type === 'VariableDeclarator' && parent.id === id)
  );
}

/** `fn()` or `fn.configs.recommended`, in a list or registered by a statement. */
function undoPlugin(config: Config, node: Node): string | undefined {
  const value = unwrap(node.type === 'SpreadElement' ? node.argument : node);
  const isCall = value.type === 'CallExpression' && isOurs(config, value.callee);
  const owner = value.type === 'MemberExpression' ? value.object : undefined;
  const isPreset =
    owner?.type === 'MemberExpression' &&
    config.source(owner.property) === 'configs' &&
    isOurs(config, owner.object);
  const parent = config.parents.get(node);
  if (!parent || !(isCall || isPreset)) return undefined;

  const hook = findEmptyHook(config, node);
  if (hook) return removeAndPrune(config, hook);
  // A module that only hands Bun our plugin.
  const isPreload = config.statements.every(
    each => /fn\.macro\/bun|^(?:await )?Bun\.plugin\(/.test(config.source(each)) || each === parent,
  );
  if (parent.type === 'ExportDefaultDeclaration' && isPreload)
    return removeStatement(config, parent);
  if (parent.type === 'ArrayExpression') {
    // `init` puts ours first only where Svelte's `preprocess` was not a list.
    const [first, other, ...rest] = listItems(parent);
    const wasSingle =
      propertyName(config.parents.get(parent)) === 'preprocess' &&
      first === node &&
      rest.length === 0;
    const isInline =
      other && config.source(parent) === `[${config.source(node)}, ${config.source(other)}]`;
    return wasSingle && isInline
      ? replaceText(config, parent, config.source(other))
      : removeAndPrune(config, node);
  }
  if (parent.type !== 'CallExpression' || parent.callee === node) return undefined;
  const registers = /\.(?:push|unshift)$|^(?:Bun\.)?plugin$/.test(config.source(parent.callee));
  if (isPreset || (registers && parent.arguments.length > 1)) return removeItem(config, node);

  let statement = config.parents.get(parent);
  while (statement?.type === 'AwaitExpression' || statement?.type === 'ChainExpression')
    statement = config.parents.get(statement);
  return registers && statement?.type === 'ExpressionStatement'
    ? removeStatement(config, statement)
    : undefined;
}

/** The `webpack(config) { … }` property around `plugin`, if adding the plugin is all that it does. */
function findEmptyHook(config: Config, plugin: Node): Node | undefined {
  let func = config.parents.get(plugin);
  while (func && !isFunction(func)) func = config.parents.get(func);
  const property = func && config.parents.get(func);
  if (!func || property?.type !== 'Property') return undefined;
  const shape = config
    .source(func)
    .replace(config.source(plugin), '@')
    .replace(/async|function|=>|[\s;,()?!]/g, '');
  const isEmpty =
    /^(\w+)\{\1\.plugins\.push@return\1\}$/.test(shape) ||
    /^(\w+)\{\.\.\.\1plugins:\[\.\.\.\1\.plugins@\]\}$/.test(shape);
  return isEmpty ? property : undefined;
}

function undoCompose(config: Config, node: Node): string | undefined {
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

/** Anywhere else, a string that names one of our entry points is the user's own data. */
function isSetting(config: Config, node: Node | undefined): boolean {
  if (!node) return CONFIG_NAME.test(basename(config.file));
  return (
    ['plugins', 'transform'].includes(propertyName(node) ?? '') ||
    isSetting(config, config.parents.get(node))
  );
}

/** A string such as 'fn.macro/babel', with the options or the rule that it belongs to. */
function undoEntryName(config: Config, node: Node): string | undefined {
  const value = stringValue(node) ?? '';
  if (!value.includes('macro') || !isSetting(config, node)) return undefined;
  if (value.startsWith('fn-macro run ') && !config.file.endsWith('package.json'))
    return replaceText(
      config,
      node,
      config.source(node).replace(/fn-macro run (?:--in-place )?(?:-- )?/, ''),
    );
  if (!ENTRY.test(value)) return undefined;

  const up = (each: Node | undefined): Node | undefined => each && config.parents.get(each);
  const isResolved =
    up(node)?.type === 'CallExpression' &&
    config.source(up(node) ?? node).startsWith('require.resolve(');
  const item = (isResolved && up(node)) || node;
  const parent = up(item);
  if (parent?.type === 'Property' && parent.value === item) {
    const key = propertyName(parent) ?? '';
    const object = up(parent);
    const names = ['name', 'specifier', 'loader', 'use'].includes(key);
    if (names)
      return object && up(object)?.type === 'ArrayExpression'
        ? removeAndPrune(config, object)
        : undefined;
    return /^(?:require|import)$|tsdk/.test(key) ? removeAndPrune(config, parent) : undefined;
  }
  if (parent?.type !== 'ArrayExpression') return undefined;

  const items = listItems(parent);
  if (value === JEST_TRANSFORMER) return unwrapTransformer(config, parent);
  const hasOptions =
    items[0] === item && (items[1]?.type ?? 'ObjectExpression') === 'ObjectExpression';
  if (hasOptions && up(parent)?.type === 'ArrayExpression') return removeAndPrune(config, parent);
  // A Turbopack or webpack rule that has no other loader goes whole.
  const rule =
    ['loaders', 'use'].includes(propertyName(up(parent)) ?? '') &&
    items.length === 1 &&
    up(up(parent));
  if (rule)
    return removeAndPrune(config, up(rule)?.type === 'Property' ? (up(rule) ?? rule) : rule);

  const flag = items[items.indexOf(item) - 1];
  if (!flag || !['--import', '--require', '-r'].includes(stringValue(flag) ?? ''))
    return removeAndPrune(config, item);
  return removeAt(new Config(config.file, removeItem(config, item)), flag);
}

/** `['fn.macro/jest', { transformer, options }]` becomes `[transformer, options]`. */
function unwrapTransformer(config: Config, entry: Node): string | undefined {
  const [ours, settings] = listItems(entry);
  const property = config.parents.get(entry);
  if (!ours || settings?.type !== 'ObjectExpression' || !property) return undefined;
  const valueOf = (key: string): Node | undefined => {
    const found = settings.properties.find(each => propertyName(each) === key);
    return found?.type === 'Property' ? found.value : undefined;
  };
  const [transformer, options] = [valueOf('transformer'), valueOf('options')];
  if (!transformer || hasComments(config, settings, options ?? transformer)) return undefined;

  const hasPreset = config
    .find('Property')
    .some(
      each => propertyName(each) === 'preset' && stringValue(each.value)?.startsWith('ts-jest'),
    );
  if (
    !options &&
    hasPreset &&
    propertyName(property) === PRESET_PATTERN &&
    stringValue(transformer) === 'ts-jest'
  )
    return removeAndPrune(config, property);
  if (!options || (options.start < transformer.start && config.source(options) === '{}'))
    return hasComments(config, entry, settings)
      ? undefined
      : replaceText(config, entry, config.source(transformer));

  const { text } = config;
  return applyEdits(text, [
    { start: ours.start, end: ours.end, text: config.source(transformer) },
    {
      start: settings.start,
      end: settings.end,
      text: reindent(
        config,
        options,
        indentAt(text, options.start),
        indentAt(text, settings.start),
      ),
    },
  ]);
}

/** `'fn/prefer-fn': 'warn'` and `plugins: { fn }`, with the config object if it sets nothing else. */
function undoLintRule(config: Config, node: Node): string | undefined {
  if (node.type !== 'Property') return undefined;
  const list = config.parents.get(node);
  const holder = list && config.parents.get(list);
  const isRule =
    propertyName(holder) === 'rules' &&
    /^fn\/(?:valid|prefer-fn|prefer-arrow)$/.test(propertyName(node) ?? '');
  if (!holder || !(isRule || (propertyName(holder) === 'plugins' && isOurs(config, node.value))))
    return undefined;

  const object = config.parents.get(holder);
  const setsNothingElse =
    listItems(list).length === 1 &&
    listItems(object).every(
      each => each === holder || ['files', 'name'].includes(propertyName(each) ?? ''),
    );
  const siblings = listItems(object && config.parents.get(object));
  return object && setsNothingElse && siblings.length > 1 && !hasComments(config, object, node)
    ? removeItem(config, object)
    : removeAndPrune(config, node);
}

/** The placeholders among ESLint's `globals`. A `$` that comes before them may be jQuery's, and stays. */
function undoGlobals(config: Config, node: Node): string | undefined {
  if (propertyName(node) !== '$rest') return undefined;
  const list = config.parents.get(node);
  const names = listItems(list).map(propertyName);
  if (!list || propertyName(config.parents.get(list)) !== 'globals' || !names.includes('$1'))
    return undefined;
  const ours = listItems(list)
    .slice(names.indexOf('$1'))
    .filter(each => GLOBALS.includes(propertyName(each) ?? ''));
  return ours.reduceRight(
    (current, each) => new Config(config.file, removeAt(current, each)),
    config,
  ).text;
}

/** Turns Next's own type check back on. */
function undoNextCheck(config: Config, node: Node): string | undefined {
  if (node.type !== 'Property' || propertyName(node) !== 'ignoreBuildErrors') return undefined;
  const { start, end } = node.value;
  const marker = [CHECK_ADDED, CHECK_REPLACED].find(each => config.text.startsWith(each, end));
  if (!marker) return undefined;
  const text = applyEdits(config.text, [{ start, end: end + marker.length, text: 'false' }]);
  return marker === CHECK_REPLACED ? text : removeAt(new Config(config.file, text), node);
}

/** Removes the node that starts where `old` did in an earlier parse of the file. */
function removeAt(config: Config, old: Node): string {
  const node = config.find(old.type).find(({ start }) => start === old.start);
  return node ? removeAndPrune(config, node) : config.text;
}

/** Also removes the lists and objects that this empties, where `init` would have added them: at the end. */
function removeAndPrune(config: Config, item: Node): string {
  const list = config.parents.get(item);
  const property = list && config.parents.get(list);
  const isLast =
    property?.type === 'Property' && listItems(config.parents.get(property)).at(-1) === property;
  const isEmptied = listItems(list).length === 1;
  return isLast && isEmptied && !hasComments(config, property, item)
    ? removeAndPrune(config, property)
    : removeItem(config, item);
}

function removeStatement(config: Config, statement: Node): string | undefined {
  const { text } = config;
  const parent = config.parents.get(statement);
  // It may be the whole body of an `if`.
  if (parent?.type !== 'BlockStatement' && parent?.type !== 'Program') return undefined;
  return applyEdits(text, [removeWithLine(statement.start, statement.end, text)]);
}
