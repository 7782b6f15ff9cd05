// A preprocessor, so that Svelte's compiler sees arrows in the editor and in svelte-check.
import { basename } from 'node:path';
import { withDefault } from '../bundlers/options.js';
import { MacroError } from '../core/error.js';
import { expand } from '../transform/expand.js';
import { readSource } from '../transform/read/source.js';
import type { TextProblem } from '../transform/read/text-problem.js';
import { applyEdits } from '../transform/write/edit.js';
import { mappingsFor } from '../transform/write/mappings.js';
import { ownMessage } from '../virtual/diagnostics.js';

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
      // Svelte reports these itself.
      if (error.code === 'syntax-error') return undefined;
      return failingAt(readSource(content, COMPONENT)!.problems[0]!, content, source);
    }
  },
}));

/**
 * Svelte's tools show what a preprocessor throws as a mere warning on the first line. So this is a
 * component for which the compiler quotes the message, mapped to the mistake.
 */
function failingAt(problem: TextProblem, content: string, source: string): Processed {
  const quoted = JSON.stringify(ownMessage(problem)).replaceAll('<', '\\u003c');
  const edits = [
    { start: 0, end: problem.start, text: `<script>let a; export { a as ${quoted}, a as ` },
    { start: problem.start, end: content.length, text: `${quoted} }; ) </script>` },
  ];
  const map = { version: 3, sources: [source], names: [], mappings: mappingsFor(content, edits) };
  return { code: applyEdits(content, edits), map };
}

export { preprocessor as default, preprocessor as 'module.exports' };
