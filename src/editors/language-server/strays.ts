// Reports a forgotten `fn`, which the server accepts because our declarations make `$` a global.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Diagnostic, Location, LocationLink } from 'vscode-languageserver-protocol';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { PACKAGE_NAME } from '../../core/names.js';
import { ancestorPaths } from '../../support/paths.js';
import { uniqueBy } from '../../support/unique.js';
import { readConfig } from '../../typescript/projects.js';
import { labelMessage, MACRO_ERROR_CODE } from '../../virtual/diagnostics.js';
import { findCheckedStrays, isOurGlobals, UNKNOWN_NAME } from '../../virtual/strays.js';
import { uriToPath, type ExpandedDocument } from './documents.js';
import { toRange, toServer } from './positions.js';

const SEVERITY_ERROR = 1;

type Ask = (method: string, params: unknown) => Promise<unknown>;

/** The errors for the strays in `text`. Only the server knows whether a name is a real global. */
export async function findStrayErrors(
  text: TextDocument,
  document: ExpandedDocument | undefined,
  ask: Ask,
): Promise<Diagnostic[]> {
  const path = uriToPath(text.uri);
  const strays = findCheckedStrays(text.getText(), path, () => checksJs(path));
  const globals = new Set<string>();
  for (const { name, start } of uniqueBy(strays, stray => stray.name)) {
    const params = { textDocument: { uri: text.uri }, position: text.positionAt(start) };
    const result = await ask(
      'textDocument/definition',
      toServer(params, document, () => document),
    );
    const uris = ([result ?? []].flat() as (Location | LocationLink)[]).map(each =>
      'uri' in each ? each.uri : each.targetUri,
    );
    if (uris.some(uri => !isOurGlobals(uri))) globals.add(name);
  }

  return strays
    .filter(({ name }) => !globals.has(name))
    .map(stray => ({
      range: toRange(stray, text),
      severity: SEVERITY_ERROR,
      source: PACKAGE_NAME,
      code: MACRO_ERROR_CODE,
      message: labelMessage(stray),
    }));
}

/** Adds `strays` to a report whose positions are in the source. */
export function addStrayErrors(report: unknown, strays: Diagnostic[]): unknown {
  if (strays.length === 0) return report;
  const { items = [] } = (report ?? {}) as { items?: Diagnostic[] };
  const isReplaced = ({ code, range: { start } }: Diagnostic): boolean =>
    UNKNOWN_NAME.has(Number(code)) &&
    strays.some(
      ({ range }) => range.start.line === start.line && range.start.character === start.character,
    );
  return { kind: 'full', items: [...items.filter(each => !isReplaced(each)), ...strays] };
}

function checksJs(path: string): boolean {
  const configFile = ancestorPaths(dirname(path))
    .flatMap(folder => [join(folder, 'tsconfig.json'), join(folder, 'jsconfig.json')])
    .find(existsSync);
  return configFile !== undefined && readConfig(configFile).compilerOptions?.checkJs === true;
}
