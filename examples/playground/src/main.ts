import { compileInWorker } from './compiler/client.js';
import { byId, create } from './dom.js';
import { saveDraft, takeDraft } from './draft.js';
import { clearUndoHistory, createSourceEditor, setText } from './editors.js';
import { EXAMPLES } from './examples.js';
import { fromFragment, toFragment } from './link.js';
import { showResults, showWaiting } from './results.js';

const TYPING_PAUSE_MS = 200;

const notice = byId('notice');
const copyButton = byId('copy');
const editor = createSourceEditor(byId('source'), onChange);
const source = () => editor.state.doc.toString();

let pause: ReturnType<typeof setTimeout> | undefined;
let isCompiling = false;
/** The source that the address stands for. */
let addressed: string | undefined;
/** The fragment that was last read or written. While the address has another, a link is opening. */
let knownHash: string | undefined;
/** The address holds the user's work or a damaged link, which Back must bring again. */
let keepAddress = false;

function onChange(): void {
  const text = source();
  for (const [button, example] of buttons) button.ariaCurrent = String(example.source === text);
  copyButton.textContent = 'Copy link';
  showWaiting();
  clearTimeout(pause);
  pause = setTimeout(() => {
    if (source() !== addressed) void writeAddress();
    void refresh();
  }, TYPING_PAUSE_MS);
}

async function refresh(): Promise<void> {
  if (isCompiling) return;
  isCompiling = true;
  const text = source();
  const compiled = await compileInWorker(text);
  isCompiling = false;
  if (text === source()) showResults(editor, compiled);
  else await refresh();
}

/** Whether the address now holds the source. */
async function writeAddress(): Promise<boolean> {
  const text = source();
  try {
    const fragment = await toFragment(text);
    if (text !== source()) return false;
    history[keepAddress ? 'pushState' : 'replaceState'](null, '', fragment);
    addressed = text;
    knownHash = fragment;
    keepAddress = false;
    notice.textContent = '';
    return true;
  } catch (error) {
    notice.textContent = `The address does not hold this source. ${(error as Error).message}`;
    return false;
  }
}

async function readAddress(): Promise<void> {
  const { hash } = location;
  const isFirst = addressed === undefined;
  let text = EXAMPLES[0]!.source;
  let problem = '';
  try {
    if (hash) text = await fromFragment(hash);
  } catch (error) {
    if (!isFirst) text = source();
    problem = `${(error as Error).message} ${isFirst ? 'An example is shown instead.' : 'Your source is unchanged.'}`;
  }
  if (hash !== location.hash) return;
  notice.textContent = problem;
  keepAddress = problem !== '';
  const replacesSavedWork = !problem && addressed === source();
  setText(editor, text);
  // Undo must not wipe a link's program. Back leads to the one before, if an address held it.
  if (isFirst || replacesSavedWork) clearUndoHistory(editor);
  addressed = source();
  knownHash = hash;
  // An empty link changes no text, and still needs its result.
  onChange();
}

async function start(): Promise<void> {
  await readAddress();
  const draft = takeDraft();
  if (draft !== undefined && draft !== source()) setText(editor, draft);
}

const buttons = new Map(EXAMPLES.map(example => [create('button', example.name), example]));
for (const [button, example] of buttons) {
  button.onclick = () => {
    keepAddress = true;
    setText(editor, example.source);
  };
}
byId('examples').append(...buttons.keys());

copyButton.onclick = async () => {
  if (!(await writeAddress())) return;
  try {
    await navigator.clipboard.writeText(location.href);
    copyButton.textContent = 'Copied';
  } catch {
    notice.textContent = 'The browser did not allow copying. The link is in the address bar.';
  }
};

addEventListener('hashchange', readAddress);
addEventListener('pagehide', () => {
  if (location.hash === knownHash) saveDraft(source());
});
void start();
