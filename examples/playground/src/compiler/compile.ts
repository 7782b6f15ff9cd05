import { transform } from '@babel/standalone';
import { MacroError } from '../../../../src/core/error.js';
import { offsetAt, type Location } from '../../../../src/core/syntax/lines.js';
import macro from '../../../../src/macro/plugin.js';
import { FILE_NAME, JSX_FACTORY, JSX_FRAGMENT } from '../sandbox/protocol.js';

export interface Mistake {
  message: string;
  place?: Location & { offset: number };
}

export interface Compiled {
  /** With its types and JSX still in it. */
  expansion?: string;
  /** Plain JavaScript, on the lines of the source. */
  runnable?: string;
  /** Beside an expansion, it says why that cannot run here. */
  mistake?: Mistake;
}

export function compile(source: string): Compiled {
  const options = { filename: FILE_NAME, retainLines: true, highlightCode: false };
  let expansion: string | undefined;
  try {
    expansion = transform(source, {
      ...options,
      compact: false,
      plugins: [macro],
      parserOpts: { plugins: ['typescript', 'jsx'] },
    }).code!;
    // The plugin's `export {}` has no line of its own to keep.
    expansion = expansion.replace(/(?<=[;}])export \{\};$/, '\n$&');

    const { code, ast } = transform(source, {
      ...options,
      ast: true,
      plugins: [macro],
      presets: [
        ['react', { pragma: JSX_FACTORY, pragmaFrag: JSX_FRAGMENT }],
        ['typescript', { allowDeclareFields: true }],
      ],
    });
    for (const statement of ast!.program.body) {
      if (!('source' in statement) || !statement.source) continue;
      const { value, loc } = statement.source;
      const message = `The playground loads no modules, so it cannot run code that imports \`${value}\`.`;
      return { expansion, mistake: mistakeAt(source, message, loc?.start) };
    }
    return { expansion, runnable: code! };
  } catch (error) {
    if (error instanceof MacroError) return { mistake: mistakeAt(source, error.reason, error.loc) };
    // Babel puts the file before its message, and the place and a code frame after it.
    const { message, loc } = error as Error & { loc?: Location };
    const reason = message.split('\n')[0]!.replace(/^\S*\.tsx: | \(\d+:\d+\):?$/g, '');
    return { expansion, mistake: mistakeAt(source, reason, loc) };
  }
}

function mistakeAt(source: string, message: string, at: Location | undefined): Mistake {
  if (!at) return { message };
  return { message, place: { line: at.line, column: at.column, offset: offsetAt(source, at) } };
}
