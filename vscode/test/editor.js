// Real VS Code, served by code-server on 127.0.0.1, with the packed extension, driven in Chromium.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { expect } from 'vitest';
import { NODE_24, onPath } from '../../test/hosts/support.js';
import { PACKAGE } from '../../test/support/pack.js';
import { succeeds, userEnv } from '../../test/support/project.js';
import { createFolder } from './project.js';

const CODE_SERVER = join(import.meta.dirname, 'node_modules/code-server/out/node/entry.js');
export const SCREENSHOTS = join(tmpdir(), 'fn-macro-vscode');

/** These keep the editor quiet and off the network. None bears on types. */
const SETTINGS = {
  'chat.disableAIFeatures': true,
  'js/ts.tsserver.automaticTypeAcquisition.enabled': false,
  'typescript.disableAutomaticTypeAcquisition': true,
  'npm.fetchOnlinePackageInfo': false,
  'json.schemaDownload.enable': false,
  'files.autoSave': 'off',
  'security.workspace.trust.startupPrompt': 'never',
  'workbench.startupEditor': 'none',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.colorTheme': 'Dark Modern',
  'editor.minimap.enabled': false,
  'editor.wordBasedSuggestions': 'off',
  'editor.renderLineHighlight': 'none',
  'editor.occurrencesHighlight': 'off',
  'editor.matchBrackets': 'never',
  'editor.lightbulb.enabled': 'off',
};

/** An empty marketplace. With none at all, VS Code recommends nothing, not even the workspace's own extensions. */
async function serveMarketplace() {
  const server = createServer((_, response) => {
    response.writeHead(200, {
      'access-control-allow-origin': '*',
      'access-control-allow-headers': '*',
    });
    response.end(JSON.stringify({ results: [{ extensions: [], resultMetadata: [] }] }));
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return { serviceUrl: `http://127.0.0.1:${server.address().port}` };
}

async function serve(settings, flags, hasExtension) {
  const home = createFolder({ 'data/User/settings.json': { ...SETTINGS, ...settings } });
  const EXTENSIONS_GALLERY = JSON.stringify(hasExtension ? {} : await serveMarketplace());
  const env = { EXTENSIONS_GALLERY, XDG_CONFIG_HOME: home.dir, XDG_DATA_HOME: home.dir };
  const args = [CODE_SERVER, '--user-data-dir', home.path('data')];
  const vsix = join(PACKAGE, 'vscode/fn-macro.vsix');
  if (hasExtension) succeeds(home.run(NODE_24, [...args, '--install-extension', vsix], { env }));

  args.push('--bind-addr', '127.0.0.1:0', '--auth', 'none', '--disable-proxy');
  args.push('--disable-telemetry', '--disable-update-check', ...flags);
  const server = spawn(NODE_24, args, { env: userEnv(env) });
  const exited = once(server, 'exit');
  let printed = '';
  const url = await new Promise((resolve, reject) => {
    for (const stream of [server.stdout, server.stderr]) {
      stream.on('data', text => {
        const [, found] =
          /listening on (http:\/\/127\.0\.0\.1:\d+\/)/.exec((printed += text)) ?? [];
        if (found) resolve(found);
      });
    }
    exited.then(() => reject(new Error(`code-server stopped:\n${printed}`)), reject);
  });
  return { url, stop: () => (server.kill(), exited) };
}

/** A new profile, by default with the packed extension installed. Call `open` to show the project. */
export async function startEditor(
  project,
  { settings, isTrusted = true, hasExtension = true } = {},
) {
  const browser = await chromium.launch({
    executablePath: onPath('chromium'),
    args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });
  const page = await browser.newPage({
    viewport: { width: 1200, height: 600 },
    deviceScaleFactor: 2,
  });
  page.setDefaultTimeout(120_000);
  const server = await serve(
    settings,
    isTrusted ? ['--disable-workspace-trust'] : [],
    hasExtension,
  );
  const { keyboard } = page;
  const shown = selector => page.locator(selector).filter({ visible: true });
  const textsOf = async selector =>
    (await shown(selector).allTextContents()).map(text => text.replaceAll('\u00a0', ' '));

  /** An answer that came too early is not renewed, so `ask` is repeated until `selector` shows `text`. */
  async function askUntil(ask, selector, text) {
    const answer = async () => {
      await keyboard.press('Escape');
      await ask();
      await shown(selector)
        .filter({ hasText: text })
        .first()
        .waitFor({ timeout: 4000 })
        .catch(() => {});
      return (await textsOf(selector)).join('\n');
    };
    await expect.poll(answer).toContain(text);
  }

  async function pick(query, row) {
    const ask = async () => {
      await keyboard.press('F1');
      await shown('.quick-input-box input').fill(query, { timeout: 10_000 });
    };
    await askUntil(ask, '.quick-input-list .monaco-list-row.focused', row);
    await keyboard.press('Enter');
  }

  const editor = {
    page,
    shown,
    textsOf,
    askUntil,
    open: () =>
      page
        .goto(`${server.url}?folder=${encodeURIComponent(project.dir)}`)
        .then(() => shown('.explorer-folders-view .monaco-list-row').first().waitFor()),
    /** Clicks Install on the offer, in the list of notifications, since a press of Escape hides its toast. */
    async acceptOffer() {
      await editor.command('Notifications: Show Notifications');
      const offer = shown('.notifications-center .notification-list-item').filter({
        hasText: 'fn.macro',
      });
      await offer.getByRole('button', { name: 'Install', exact: true }).click();
      await shown('.extension-editor').waitFor();
    },
    stop: () => browser.close().finally(server.stop),
    command: name => pick(`>${name}`, name),
    screenshot: (name, clip) => page.screenshot({ path: join(SCREENSHOTS, `${name}.png`), clip }),

    /** Puts the cursor at the `|` of `place`, which is a piece of the saved file. */
    async goTo(file, place) {
      const start = project.read(file).indexOf(place.replace('|', ''));
      expect(start, `${place} in ${file}`).not.toBe(-1);
      const lines = project
        .read(file)
        .slice(0, start + place.indexOf('|'))
        .split('\n');
      const [line, column] = [lines.length, lines.at(-1).length + 1];
      await pick(`${project.path(file)}:${line}:${column}`, file.split('/').at(-1));
      await shown(`.monaco-editor.focused[data-uri$="/${file}"]`).waitFor();
      await expect
        .poll(() => textsOf('[id="status.editor.selection"]'))
        .toEqual([expect.stringContaining(`Ln ${line}, Col ${column}`)]);
    },

    hoverShows: text =>
      askUntil(
        async () => {
          await keyboard.press('Control+K');
          await keyboard.press('Control+I');
        },
        '.monaco-editor .monaco-hover',
        text,
      ),

    /** Answers the box of a rename that has started on `from`. */
    async finishRename(from, to) {
      const box = shown('.rename-box input:focus');
      await expect.poll(() => box.inputValue()).toBe(from);
      await box.fill(to);
      await keyboard.press('Enter');
    },

    /** Saves until the file holds `text`, since an edit may still be on its way. */
    async saves(file, text) {
      await expect.poll(() => textsOf('.view-lines').then(String)).toContain(text);
      await editor.command('File: Save All Files');
      await expect.poll(() => project.read(file)).toContain(text);
    },
  };
  return editor;
}
