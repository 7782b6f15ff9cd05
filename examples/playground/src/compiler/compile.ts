import { transform } from '@babel/standalone';
import type { BabelFile, types } from '@babel/core';
import { MacroError } from '../../../../src/core/error.js';
import { PACKAGE_NAME, PLACEHOLDERS } from '../../../../src/core/names.js';
import { offsetAt, type Location } from '../../../../src/core/syntax/lines.js';
import macro from '../../../../src/macro/plugin.js';
import { FILE_NAME, JSX_FACTORY, JSX_FRAGMENT } from '../sandbox/protocol.js';
import { expandText } from './expansion.js';

export interface Mistake {
  message: string;
  place?: Location & { offset: number };
}

export interface Compiled {
  /** With its types and JSX still in it. */
  expansion?: string;
  /** Plain JavaScript, on the lines of the source. */
  runnable?: string;
  /** Beside an expansion, it says why that cannot run here, or why it is likely to throw. */
  mistake?: Mistake;
}

export function compile(source: string): Compiled {
  let expansion: string | undefined;
  try {
    expansion = expandText(source);
    return { expansion, ...toRunnable(source) };
  } catch (error) {
    if (error instanceof MacroError) return { mistake: mistakeAt(source, error.reason, error.loc) };
    // Babel puts the file before its message, and the place and a code frame after it.
    const { message, loc } = error as Error & { loc?: Location };
    const reason = message.split('\n')[0]!.replace(/^\S*\.tsx: | \(\d+:\d+\):?$/g, '');
    return { expansion, mistake: mistakeAt(source, reason, loc) };
  }
}

/** Starts from the source and not from its expansion, so that every place is one in the editor. */
function toRunnable(source: string): Compiled {
  let undeclared: types.Identifier | undefined;
  const { code, ast } = transform(source, {
    filename: FILE_NAME,
    retainLines: true,
    highlightCode: false,
    ast: true,
    plugins: [macro, { visitor: {}, post: file => (undeclared = findUndeclared(file)) }],
    presets: [
      ['react', { pragma: JSX_FACTORY, pragmaFrag: JSX_FRAGMENT }],
      ['typescript', { allowDeclareFields: true }],
    ],
  });
  for (const statement of ast!.program.body) {
    if (!('source' in statement) || !statement.source) continue;
    const { value, loc } = statement.source;
    const message = `The playground loads no modules, so it cannot run code that imports \`${value}\`.`;
    return { mistake: mistakeAt(source, message, loc?.start) };
  }
  const mistake = undeclared && mistakeAt(source, hintFor(undeclared.name), undeclared.loc?.start);
  return { runnable: code!, mistake };
}

/** The first `fn` or placeholder that is left in the compiled file, and that nothing declares. */
function findUndeclared(file: BabelFile): types.Identifier | undefined {
  let found: types.Identifier | undefined;
  file.path.traverse({
    Identifier(path) {
      const { node, scope } = path;
      const isOurs = node.name === 'fn' || PLACEHOLDERS.has(node.name);
      if (isOurs && !scope.hasBinding(node.name) && path.isReferencedIdentifier()) found ??= node;
    },
  });
  return found;
}

function hintFor(name: string): string {
  return name === 'fn'
    ? `\`fn\` is not imported, so nothing expands it. Add \`import fn from '${PACKAGE_NAME}';\` at the top.`
    : `\`${name}\` is outside \`fn(...)\`, so it is no placeholder. Put \`fn(...)\` around the expression.`;
}

function mistakeAt(source: string, message: string, at: Location | undefined): Mistake {
  if (!at) return { message };
  return { message, place: { line: at.line, column: at.column, offset: offsetAt(source, at) } };
}
