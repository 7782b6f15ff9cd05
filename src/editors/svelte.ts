import { basename } from 'node:path';
import { MacroError, withoutStack } from '../core/error.js';
import type { TextProblem } from '../core/problems.js';
import { withDefault } from '../support/entry.js';
import { expand } from '../transform/expand.js';
import { isMisplacedAwait, readSource } from '../transform/read/source.js';
import { applyEdits } from '../transform/write/edit.js';
import { encodeMappings } from '../transform/write/mappings.js';
import { labelMessage } from '../virtual/diagnostics.js';

interface Processed {
  code: string;
  map: object;
}

interface Preprocessor {
  name: string;
  markup(file: { content: string; filename?: string }): Processed | undefined;
}

/** Whatever its extension, a file that Svelte preprocesses is a component. */
const COMPONENT = 'component.svelte';

/**
 * A preprocessor, so that the editor, svelte-check and svelte-package see arrows.
 *
 * @example
 * // svelte.config.js
 * import fn from 'fn.macro/svelte';
 * export default { preprocess: [fn()] };
 */
const preprocessor: () => Preprocessor = withDefault(() => ({
  name: 'fn.macro',
  markup({ content, filename = COMPONENT }) {
    // Svelte knows the file by its base name when it joins the maps.
    const source = basename(filename);
    try {
      const expansion = expand(content, COMPONENT);
      return (
        expansion && { code: expansion.code, map: { ...expansion.makeMap(), sources: [source] } }
      );
    } catch (error) {
      if (!(error instanceof MacroError)) throw error;
      if (!isCalledByLanguageTools()) {
        const { code, reason: message, loc } = error;
        throw withoutStack(new MacroError({ code, message }, filename, content, loc));
      }
      // Svelte's compiler, which runs next, reports a syntax error itself.
      const [problem] = readSource(content, COMPONENT)?.problems ?? [];
      if (!problem || (error.code === 'syntax-error' && !isMisplacedAwait(problem)))
        return undefined;
      return createFailingComponent(problem, content, source);
    }
  },
}));

/** Any other caller, such as svelte-package, may write our output to disk without compiling it. */
function isCalledByLanguageTools(): boolean {
  return /[\\/](?:svelte-check|svelte-language-server)[\\/]/.test(new Error().stack ?? '');
}

/**
 * The language tools show what a preprocessor throws as a mere warning on the first line. So they
 * get a component whose compile error quotes our message, and maps to the right location.
 */
function createFailingComponent(problem: TextProblem, content: string, source: string): Processed {
  const quoted = JSON.stringify(labelMessage(problem)).replaceAll('<', '\\u003c');
  const edits = [
    { start: 0, end: problem.start, text: `<script>let a; export { a as ${quoted}, a as ` },
    { start: problem.start, end: content.length, text: `${quoted} }; ) </script>` },
  ];
  const map = {
    version: 3,
    sources: [source],
    names: [],
    mappings: encodeMappings(content, edits),
  };
  return { code: applyEdits(content, edits), map };
}

export { preprocessor as default, preprocessor as 'module.exports' };
