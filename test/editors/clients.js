// Two real servers behind one small editor. A place is `{ file, line, character }`, counted from 0,
// and an edit is `{ file, range, newText }`.
import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import {
  createMessageConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from 'vscode-jsonrpc/node';

const start = (dir, args) =>
  spawn(process.execPath, args, { cwd: dir, stdio: ['pipe', 'pipe', 'inherit'] });

export async function startTsserver(dir, nodeArgs = []) {
  // Its real path is outside the project, so it must be told where plugins are.
  const flags = ['--disableAutomaticTypingAcquisition', '--pluginProbeLocations', dir];
  const logging = ['--logVerbosity', 'normal', '--logFile', join(dir, 'tsserver.log')];
  const server = start(dir, [
    ...nodeArgs,
    'node_modules/typescript/lib/tsserver.js',
    ...flags,
    ...logging,
  ]);
  const waiting = new Map();
  new StreamMessageReader(server.stdout).listen(message =>
    waiting.get(message.request_seq)?.(message),
  );

  let seq = 0;
  async function request(command, { file, ...more }) {
    const answer = new Promise(resolve => waiting.set(++seq, resolve));
    server.stdin.write(
      `${JSON.stringify({ seq, type: 'request', command, arguments: { file: file && join(dir, file), ...more } })}\n`,
    );
    const { success, message, body } = await answer;
    if (!success && message !== 'No content available.') throw new Error(message);
    return body;
  }

  const at = ({ file, line, character }) => ({ file, line: line + 1, offset: character + 1 });
  const position = ({ line, offset }) => ({ line: line - 1, character: offset - 1 });
  const range = span => ({ start: position(span.start), end: position(span.end) });
  const location = span => ({ file: relative(dir, span.file), range: range(span) });
  const edits = changes =>
    changes.flatMap(({ fileName, textChanges }) =>
      textChanges.map(each => ({
        ...location({ ...each, file: fileName }),
        newText: each.newText,
      })),
    );

  return {
    request,
    exited: new Promise(resolve => server.on('close', resolve)),
    stop: () => void server.stdin.end(),
    log: () => readFileSync(join(dir, 'tsserver.log'), 'utf8'),
    open: (file, fileContent) =>
      request('updateOpen', { openFiles: [{ file: join(dir, file), fileContent }] }),
    close: file => request('updateOpen', { closedFiles: [join(dir, file)] }),
    change: ({ file, range: { start, end }, newText }) =>
      request('updateOpen', {
        changedFiles: [
          { fileName: join(dir, file), textChanges: [{ start: at(start), end: at(end), newText }] },
        ],
      }),
    hover: async place => (await request('quickinfo', at(place)))?.displayString,
    complete: async place =>
      (await request('completionInfo', at(place)))?.entries.map(({ name }) => name),
    signatures: async place =>
      (await request('signatureHelp', at(place)))?.items.flatMap(({ parameters }) =>
        parameters.map(({ displayParts }) => displayParts.map(({ text }) => text).join('')),
      ),
    async autoImport(place, name) {
      const { entries } = await request('completionInfo', {
        ...at(place),
        includeExternalModuleExports: true,
      });
      const { source, data } = entries.find(entry => entry.name === name);
      const [details] = await request('completionEntryDetails', {
        ...at(place),
        entryNames: [{ name, source, data }],
      });
      return edits(details.codeActions[0].changes);
    },
    async diagnostics(file) {
      const kinds = ['syntactic', 'semantic', 'suggestion'];
      const all = await Promise.all(kinds.map(kind => request(`${kind}DiagnosticsSync`, { file })));
      return all.flat().map(each => ({ file, code: each.code, range: range(each) }));
    },
    definition: async place => (await request('definition', at(place))).map(location),
    references: async place => (await request('references', at(place))).refs.map(location),
    async rename(place, name) {
      await request('configure', { preferences: { providePrefixAndSuffixTextForRename: true } });
      const { info, locs } = await request('rename', at(place));
      if (!info.canRename) throw new Error(info.localizedErrorMessage);
      return locs.flatMap(({ file, locs }) =>
        locs.map(each => ({
          ...location({ ...each, file }),
          newText: (each.prefixText ?? '') + name + (each.suffixText ?? ''),
        })),
      );
    },
    /** Gives the edits of the refactoring with this title, and where it starts a rename. */
    async refactor(place, title) {
      const offered = await request('getApplicableRefactors', at(place));
      const found = offered.find(({ actions }) => actions.some(each => each.description === title));
      if (!found) return undefined;
      const names = { refactor: found.name, action: found.actions[0].name };
      const result = await request('getEditsForRefactor', { ...at(place), ...names });
      return {
        edits: edits(result.edits),
        rename: result.renameLocation && position(result.renameLocation),
      };
    },
    async hints(file, text) {
      const preferences = {
        includeInlayFunctionParameterTypeHints: true,
        includeInlayParameterNameHints: 'all',
      };
      await request('configure', { preferences });
      const found = await request('provideInlayHints', { file, start: 0, length: text.length });
      return found.map(hint => ({ position: position(hint.position), label: hint.text }));
    },
    outline: async file => (await request('navtree', { file })).childItems.map(({ text }) => text),
    folding: async file =>
      (await request('getOutliningSpans', { file })).map(({ textSpan }) => textSpan.start.line - 1),
    format: async file =>
      edits([
        {
          fileName: join(dir, file),
          textChanges: await request('format', {
            file,
            line: 1,
            offset: 1,
            endLine: 999,
            endOffset: 1,
          }),
        },
      ]),
    organizeImports: async file =>
      edits(
        await request('organizeImports', {
          scope: { type: 'file', args: { file: join(dir, file) } },
        }),
      ),
    async tokens(file, text) {
      const { spans } = await request('encodedSemanticClassifications-full', {
        file,
        start: 0,
        length: text.length,
        format: '2020',
      });
      return spans.flatMap((offset, index) =>
        index % 3 === 0 ? [text.substr(offset, spans[index + 1])] : [],
      );
    },
    async fixes({ file, code, range: { start, end } }) {
      const span = {
        startLine: start.line + 1,
        startOffset: start.character + 1,
        endLine: end.line + 1,
        endOffset: end.character + 1,
      };
      return (await request('getCodeFixes', { file, ...span, errorCodes: [code] })).map(fix =>
        edits(fix.changes),
      );
    },
  };
}

const SETTINGS = {
  inlayHints: { parameterTypes: { enabled: true }, parameterNames: { enabled: 'all' } },
};
const TOKEN_TYPES = ['variable', 'parameter', 'property', 'method', 'function', 'interface'];

export async function startLanguageServer(dir, args, initialize = {}) {
  const server = start(dir, args);
  const connection = createMessageConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  let log = '';
  connection.onRequest((_, params) => params?.items?.map(() => SETTINGS) ?? null);
  connection.onNotification('window/logMessage', ({ message }) => (log += `${message}\n`));
  connection.listen();

  const uriOf = file => pathToFileURL(join(dir, file)).href;
  const request = (method, { file, ...more }) =>
    connection.sendRequest(`textDocument/${method}`, {
      textDocument: { uri: uriOf(file) },
      ...more,
    });
  const notify = (method, file, document, more) =>
    connection.sendNotification(`textDocument/${method}`, {
      textDocument: { uri: uriOf(file), ...document },
      ...more,
    });
  const at = ({ file, ...position }) => ({ file, position });
  const location = ({ uri, range }) => ({ file: relative(dir, fileURLToPath(uri)), range });
  const inFile = (file, edits) => edits.map(edit => ({ file, ...edit }));
  const edits = ({ changes = {} }) =>
    Object.entries(changes).flatMap(([uri, list]) =>
      inFile(relative(dir, fileURLToPath(uri)), list),
    );

  const semanticTokens = {
    requests: { full: true },
    tokenTypes: TOKEN_TYPES,
    tokenModifiers: [],
    formats: ['relative'],
  };
  const capabilities = {
    general: { positionEncodings: ['utf-8', 'utf-16'] },
    textDocument: { semanticTokens },
    workspace: { configuration: true },
  };
  let version = 0;
  const editor = {
    connection,
    exited: new Promise(resolve => server.on('close', resolve)),
    stop: () => void server.stdin.end(),
    log: () => log,
    open: (file, text) =>
      notify('didOpen', file, {
        languageId: file.endsWith('x') ? 'typescriptreact' : 'typescript',
        version: ++version,
        text,
      }),
    close: file => notify('didClose', file),
    change: ({ file, range, newText }) =>
      notify(
        'didChange',
        file,
        { version: ++version },
        { contentChanges: [{ range, text: newText }] },
      ),
    hover: async place => (await request('hover', at(place)))?.contents.value,
    complete: async place =>
      (await request('completion', at(place)))?.items.map(({ label }) => label),
    signatures: async place =>
      (await request('signatureHelp', at(place)))?.signatures.map(({ label }) => label),
    async autoImport(place, name) {
      const item = (await request('completion', at(place))).items.find(
        ({ label }) => label === name,
      );
      return inFile(
        place.file,
        (await connection.sendRequest('completionItem/resolve', item)).additionalTextEdits,
      );
    },
    diagnostics: async file => inFile(file, (await request('diagnostic', { file })).items),
    definition: async place => [await request('definition', at(place))].flat().map(location),
    references: async place =>
      (await request('references', { ...at(place), context: { includeDeclaration: true } })).map(
        location,
      ),
    rename: async (place, newName) => edits(await request('rename', { ...at(place), newName })),
    async refactor({ file, ...position }, title) {
      const context = { diagnostics: [], only: ['refactor'] };
      const actions = await request('codeAction', {
        file,
        range: { start: position, end: position },
        context,
      });
      const found = actions?.find(action => action.title === title);
      return found && { edits: edits(found.edit) };
    },
    async hints(file, text) {
      const range = {
        start: { line: 0, character: 0 },
        end: { line: text.split('\n').length, character: 0 },
      };
      return (await request('inlayHint', { file, range })).map(({ position, label }) => ({
        position,
        label: [label]
          .flat()
          .map(part => part.value ?? part)
          .join(''),
      }));
    },
    outline: async file => (await request('documentSymbol', { file })).map(({ name }) => name),
    folding: async file =>
      (await request('foldingRange', { file })).map(({ startLine }) => startLine),
    format: async file =>
      inFile(
        file,
        await request('formatting', { file, options: { tabSize: 4, insertSpaces: true } }),
      ),
    async organizeImports(file) {
      const origin = { line: 0, character: 0 };
      const context = { diagnostics: [], only: ['source.organizeImports'] };
      return edits(
        (await request('codeAction', { file, range: { start: origin, end: origin }, context }))[0]
          ?.edit ?? {},
      );
    },
    async tokens(file, text) {
      const { data } = await request('semanticTokens/full', { file });
      const tokens = [];
      for (let index = 0, line = 0, column = 0; index < data.length; index += 5) {
        line += data[index];
        column = data[index + 1] + (data[index] === 0 ? column : 0);
        tokens.push(text.split('\n')[line].substr(column, data[index + 2]));
      }
      return tokens;
    },
    async fixes({ file, ...diagnostic }) {
      const actions = await request('codeAction', {
        file,
        range: diagnostic.range,
        context: { diagnostics: [diagnostic], only: ['quickfix'] },
      });
      return (actions ?? []).map(({ edit }) => edits(edit));
    },
  };
  await connection
    .sendRequest('initialize', {
      processId: null,
      rootUri: uriOf('.'),
      capabilities,
      ...initialize,
    })
    .catch(error => (editor.stop(), Promise.reject(error)));
  await connection.sendNotification('initialized', {});
  return editor;
}
