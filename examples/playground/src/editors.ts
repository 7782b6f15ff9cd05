import { defaultKeymap, history, historyKeymap, isolateHistory } from '@codemirror/commands';
import { tsxLanguage } from '@codemirror/lang-javascript';
import {
  bracketMatching,
  HighlightStyle,
  indentOnInput,
  syntaxHighlighting,
  syntaxTree,
} from '@codemirror/language';
import { setDiagnostics } from '@codemirror/lint';
import { Compartment, EditorState } from '@codemirror/state';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import type { Mistake } from './compiler/compile.js';

const undoHistory = new Compartment();

const common = [
  // Not `javascript()`, which closes tags by itself, and so doubles those that the user types.
  tsxLanguage,
  EditorView.lineWrapping,
  // The colours are those of style.css, so they follow the dark mode.
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: tags.keyword, color: 'var(--keyword)' },
      { tag: tags.literal, color: 'var(--literal)' },
      { tag: tags.typeName, color: 'var(--warning)' },
      { tag: tags.comment, color: 'var(--quiet)' },
    ]),
  ),
  EditorView.theme({
    '&': { height: '100%' },
    '&.cm-focused': { outline: 'none' },
    '.cm-scroller': { font: 'inherit' },
    '.cm-content': { padding: '10px 0', caretColor: 'var(--text)' },
    '.cm-line': { padding: '0 14px' },
    '.cm-gutters': { border: 'none', background: 'none', color: 'var(--quiet)' },
    '.cm-lineNumbers .cm-gutterElement': { padding: '0 0 0 14px' },
    '.cm-lintRange-error': { backgroundColor: 'color-mix(in srgb, var(--error) 20%, transparent)' },
    '.cm-tooltip': { maxWidth: '60ch', border: '1px solid var(--line)', background: 'var(--pane)' },
  }),
];

export function createSourceEditor(parent: Element, onChange: () => void): EditorView {
  return new EditorView({
    parent,
    extensions: [
      common,
      lineNumbers(),
      undoHistory.of(history()),
      indentOnInput(),
      bracketMatching(),
      // Tab is not bound, so it moves the focus on.
      keymap.of([...defaultKeymap, ...historyKeymap]),
      EditorView.contentAttributes.of({ 'aria-label': 'Source' }),
      EditorView.updateListener.of(update => update.docChanged && onChange()),
    ],
  });
}

export function createExpansionView(parent: Element): EditorView {
  return new EditorView({
    parent,
    extensions: [
      common,
      EditorState.readOnly.of(true),
      EditorView.contentAttributes.of({ 'aria-label': 'Expansion', inputmode: 'none' }),
    ],
  });
}

/** One step of its own, which Undo takes back. */
export function setText(view: EditorView, text: string): void {
  view.dispatch({
    changes: { from: 0, to: view.state.doc.length, insert: text },
    annotations: isolateHistory.of('full'),
  });
}

export function clearUndoHistory(view: EditorView): void {
  // CodeMirror drops the history together with its extension.
  view.dispatch({ effects: undoHistory.reconfigure([]) });
  view.dispatch({ effects: undoHistory.reconfigure(history()) });
}

export function underline(view: EditorView, mistake: Mistake | undefined): void {
  const { state } = view;
  if (!mistake?.place) return view.dispatch(setDiagnostics(state, []));
  // An error has only a start, so the underline covers the token there.
  const from = Math.min(mistake.place.offset, state.doc.length);
  const token = syntaxTree(state).resolveInner(from, 1);
  const to = token.from === from && !token.firstChild ? token.to : from + 1;
  const range = { from, to: Math.min(to, state.doc.length) };
  view.dispatch(setDiagnostics(state, [{ ...range, severity: 'error', message: mistake.message }]));
}
