// Takes our set-up out of a JavaScript or JSON config. It goes by what the file holds, so it also
// undoes a set-up that was made by hand or by an earlier release.
import { listImports, removeImport } from './config/imports.js';
import { ENTRY } from './config/ours.js';
import { ConfigFile, ifCertain } from './config/read.js';
import { topLevelIdentifiers } from './config/scope.js';
import { UNDOS_OF_RECIPES } from './edits/by-hand.js';
import type { ConfigUndo } from './edits/edit.js';
import { listEdits } from './tools/index.js';

/** The text without the set-up that can be removed with certainty. */
export function removeSetUp(file: string, text: string): string {
  let config = ifCertain(() => new ConfigFile(file, text));
  if (!config) return text;
  for (let next = undoLast(config); next; next = undoLast(config)) config = next;
  return config.text;
}

/** From the end of the file, because `init` appends, and only a last property is pruned. */
function undoLast(config: ConfigFile): ConfigFile | undefined {
  const undos = listUndos();
  for (const node of [...config.parents.keys()].reverse()) {
    for (const undo of undos) {
      const result = ifCertain(() => {
        const text = undo(config, node);
        return text === undefined ? undefined : new ConfigFile(config.file, text);
      });
      if (result) return result;
    }
  }
  const unused = listImports(config).findLast(
    ({ specifier, statement, names }) =>
      ENTRY.test(specifier) &&
      names.every(name =>
        topLevelIdentifiers(config, name).every(
          ({ start }) => start >= statement.start && start < statement.end,
        ),
      ),
  );
  return unused && new ConfigFile(config.file, removeImport(config, unused));
}

function listUndos(): ConfigUndo[] {
  const declared = listEdits().flatMap(edit => (edit.kind === 'config' ? edit.remove : []));
  return [...new Set([...declared, ...UNDOS_OF_RECIPES])];
}
