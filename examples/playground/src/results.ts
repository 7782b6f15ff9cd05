// The right side of the page: the expansion, the mistake and the output.
import type { EditorView } from '@codemirror/view';
import type { Compiled, Mistake } from './compiler/compile.js';
import { byId, create } from './dom.js';
import { createExpansionView, setText, underline } from './editors.js';
import { runInSandbox } from './sandbox/client.js';
import type { Line } from './sandbox/protocol.js';

const expansionView = createExpansionView(byId('expansion'));
const result = byId('result');
let endRun: (() => void) | undefined;

export function showResults(editor: EditorView, { expansion, runnable, mistake }: Compiled): void {
  byId('expansion').hidden = expansion === undefined;
  setText(expansionView, expansion ?? '');
  showMistake(editor, mistake);

  endRun?.();
  result.replaceChildren();
  if (runnable === undefined) setStatus('Not run');
  else endRun = runInSandbox(runnable, { print, setStatus });
}

/** What is shown belongs to an older source. */
export function showWaiting(): void {
  endRun?.();
  setStatus('Expanding…');
}

function showMistake(editor: EditorView, mistake: Mistake | undefined): void {
  underline(editor, mistake);
  byId('mistake').hidden = !mistake;
  if (!mistake) return;

  const { message, place } = mistake;
  const parts = message.split(/`([^`]+)`/);
  byId('mistake-message').replaceChildren(
    ...parts.map((text, index) => (index % 2 ? create('code', text) : text)),
  );
  const button = byId('mistake-place');
  button.hidden = !place;
  if (!place) return;
  button.textContent = `Line ${place.line}, column ${place.column + 1}`;
  button.onclick = () => {
    const anchor = Math.min(place.offset, editor.state.doc.length);
    editor.dispatch({ selection: { anchor }, scrollIntoView: true });
    editor.focus();
  };
}

function print({ kind, text }: Line): void {
  result.querySelector('.note')?.remove();
  result.append(create('div', text, kind));
  // The last line says why a program ended early.
  result.scrollTop = result.scrollHeight;
}

function setStatus(status: string): void {
  byId('status').textContent = status;
  byId('status').classList.toggle('error', status === 'Failed' || status === 'Stopped');
  if (status === 'Finished' && !result.hasChildNodes())
    print({ kind: 'note', text: 'Nothing was printed. Use console.log to see a value.' });
}
