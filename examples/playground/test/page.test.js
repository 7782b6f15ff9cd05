import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';

const DIST = new URL('../dist/', import.meta.url);
const FOLDER = '/some/deep/path/';
const TYPES = { '.html': 'text/html', '.css': 'text/css', '.js': 'text/javascript' };
const IMPORT = "import fn from 'fn.macro';\n";

let browser, server, origin;
/** The requests for anything but the page's own files. */
const strays = [];

beforeAll(async () => {
  server = createServer(async ({ url }, response) => {
    const isOwn = url.startsWith(FOLDER);
    if (!isOwn) strays.push(url);
    const name = isOwn ? url.slice(FOLDER.length) || 'index.html' : 'stray.js';
    // It lets any origin in, so that only the page's own guards can refuse.
    response.writeHead(200, {
      'content-type': TYPES[extname(name)],
      'access-control-allow-origin': '*',
    });
    response.end(isOwn ? await readFile(new URL(name, DIST)) : '');
  });
  server.on('upgrade', ({ url }, socket) => {
    strays.push(url);
    socket.destroy();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  origin = `http://127.0.0.1:${server.address().port}`;
  const executablePath = execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim();
  browser = await chromium.launch({ executablePath });
});
afterAll(async () => {
  await browser?.close();
  server.close();
});

const fragmentOf = source => `#code=${gzipSync(JSON.stringify(source)).toString('base64url')}`;

async function open({ url = origin + FOLDER, hash = '', ...options } = {}) {
  const page = await browser.newPage(options);
  const errors = [];
  page.on('pageerror', error => /page\.js/.test(error.stack) && errors.push(error));
  onTestFinished(async () => {
    await page.close();
    expect(errors).toEqual([]);
  });
  const lines = async selector => (await page.locator(selector).allTextContents()).join('\n');
  const settled = () =>
    expect.poll(() => page.innerText('#status')).toMatch(/Finished|Failed|Stopped|Not run/);
  const app = {
    page,
    settled,
    source: () => lines('#source .cm-line'),
    expansion: () => lines('#expansion .cm-line'),
    result: () => lines('#result > *'),
    notice: () => page.innerText('#notice'),
    status: () => page.innerText('#status'),
    async selectAll() {
      await page.getByLabel('Source').focus();
      await page.keyboard.press('Control+a');
    },
    /** Types key by key, since an editor treats inserted text differently. */
    async run(text) {
      await app.selectAll();
      await page.keyboard.type(text);
      await settled();
      return app.result();
    },
    async paste(text) {
      await app.selectAll();
      await page.keyboard.insertText(text);
      await settled();
      return app.result();
    },
    /** Whether the last line of the output ends inside its pane and the window. */
    showsLastLine: () =>
      page.$eval('#result', pane => {
        const { bottom } = pane.lastChild.getBoundingClientRect();
        return bottom <= Math.min(pane.getBoundingClientRect().bottom, innerHeight);
      }),
    async choose(name) {
      await page.getByRole('button', { name, exact: true }).click();
      await settled();
    },
  };
  await page.goto(url + hash);
  await settled();
  return app;
}

describe('the page', () => {
  test('expands and runs each example, and loads only its own files', async () => {
    const examples = {
      'One argument': ['users.map($ => $.name)', '["Ada", "Tom"]'],
      Numbered: ['(_1, $2) => $2', '[4, 30, 100]\n134\n[0, 1, 2]'],
      $rest: ['($, ...$rest) => $rest.join($)', 'a-b-c'],
      'Several forms': ["(console.log('got', $), $ * 2)", 'got 1\ngot 2\n[2, 4]'],
      'fn.async': ['async $ => (await price($)) + 1', '[11, 21]'],
      'fn.call': ['$ => Math.max($, 0)', '[0, 5, 0]'],
      'Operator head': ['$ => ($ + 1) * 2', '[4, 6, 8, 10]\n[1, 2]'],
      'Result type': ['($): string => $.toUpperCase()', '["CALM", "CLEAR"]'],
      Nesting: ['$ => $.map($ => $ * 10)', '[[10, 20], [30, 40]]'],
      JSX: ['$ => <li>{$}</li>', '<ul id="list"><li>tea</li><li>milk</li></ul>'],
      'A mistake': ['', ''],
    };
    const { page, choose, expansion, result } = await open();
    const requested = new Set();
    page.on('request', request => requested.add(request.url()));
    await page.reload();
    expect(await page.locator('#examples button').allInnerTexts()).toEqual(Object.keys(examples));
    for (const [name, [arrow, printed]] of Object.entries(examples)) {
      await choose(name);
      expect(await expansion()).toContain(arrow);
      expect(await expansion()).not.toMatch(/fn\.macro|export/);
      expect(await result()).toBe(printed);
    }
    expect([...requested].filter(url => !/^(blob|data):/.test(url)).sort()).toEqual(
      ['', 'page.js', 'sandbox.html', 'style.css'].map(name => origin + FOLDER + name),
    );
  });

  test('keeps what is typed, tags and type parameters included', async () => {
    const { run, source } = await open();
    const text = `const id = <T,>(x: T) => x;
console.log(<b>hi</b>, <><br /></>, id<string>(\`\${[1]}'\`));`;
    expect(await run(text)).toBe("<b>hi</b> <><br /></> 1'");
    expect(await source()).toBe(text);
    await run('<T>(x: T) => x');
    expect(await source()).toBe('<T>(x: T) => x');
  });

  test('says that the import is missing, and runs the program anyway', async () => {
    const { page, run } = await open();
    expect(await run('[1].map(fn($ + 1));')).toContain('fn is not defined');
    expect(await page.innerText('#mistake')).toMatch(/column 9\s.*import fn from 'fn.macro';/s);
  });

  test('locates a mistake, and clears it when it is fixed', async () => {
    const { page, run, settled, result, expansion } = await open();
    const shown = async () => [
      await page.innerText('#mistake-place'),
      await page.locator('.cm-lintRange-error').allInnerTexts(),
      await page.innerText('#mistake-message'),
    ];
    await run(`${IMPORT}console.log('😀', fn($1 + $10)(1, 2));`);
    expect(await shown()).toEqual([
      'Line 2, column 27',
      ['$10'],
      expect.stringContaining('$10 is not a placeholder'),
    ]);
    await page.click('#mistake-place');
    for (let count = 0; count < 3; count++) await page.keyboard.press('Delete');
    await page.keyboard.type('$2');
    await settled();
    expect(await result()).toBe('😀 3');
    expect(await page.locator('#mistake:visible, .cm-lintRange-error').count()).toBe(0);

    await run('const a = 1;\nconst b = );');
    expect(await shown()).toEqual(['Line 2, column 11', [')'], 'Unexpected token']);
    await run('f(');
    expect(await page.innerText('#mistake-place')).toBe('Line 1, column 3');
    expect(await page.locator('.cm-lintPoint-error').count()).toBe(1);

    await run(`${IMPORT}import { get } from 'other';\nget(fn($.a));`);
    expect(await shown()).toEqual([
      'Line 2, column 21',
      ["'other'"],
      expect.stringContaining('loads no modules'),
    ]);
    expect(await expansion()).toContain('get($ => $.a)');
  });

  test('gives up on a source that Babel cannot finish, and goes on', async () => {
    const { page, selectAll, run } = await open();
    await page.clock.install();
    await selectAll();
    await page.keyboard.insertText(`x = ${'async <T,>(a = '.repeat(40)}1${')'.repeat(40)}`);
    // First the pause in typing, and then the time limit.
    await page.clock.runFor(16_000);
    expect(await page.innerText('#mistake-message')).toContain('Babel did not finish');
    expect(await run('console.log(1)')).toBe('1');
  });

  test('works by keyboard, and Tab leaves the editors', async () => {
    const { page, settled, result } = await open();
    const press = async key => {
      await page.keyboard.press(key);
      return page.evaluate(
        () => document.activeElement.ariaLabel ?? document.activeElement.innerText,
      );
    };
    await press('Tab');
    expect(await press('Tab')).toBe('Numbered');
    await press('Enter');
    await settled();
    expect(await result()).toContain('134');
    await page.focus('#examples button:last-child');
    for (const name of ['Copy link', 'Source', 'Expansion', 'Output'])
      expect(await press('Tab')).toBe(name);
    for (const name of ['Expansion', 'Source', 'Copy link'])
      expect(await press('Shift+Tab')).toBe(name);
  });

  test('fits 360 pixels, and follows the dark mode', async () => {
    const { page, paste, showsLastLine } = await open({ viewport: { width: 360, height: 640 } });
    await paste(`console.log('${'x'.repeat(300)}');\n`.repeat(5));
    await page.evaluate(() => scrollTo(0, 0));
    expect(await showsLastLine()).toBe(true);
    expect(await page.$eval('#source .cm-line', line => getComputedStyle(line).fontSize)).toBe(
      '16px',
    );
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    for (const id of ['#source', '#expansion', '#result'])
      expect((await page.locator(id).boundingBox()).width).toBeGreaterThan(320);

    const isLight = (selector, property) =>
      page.$eval(
        selector,
        (element, name) => getComputedStyle(element)[name].match(/\d+/)[0] > 128,
        property,
      );
    const look = async () => [
      await isLight('section', 'backgroundColor'),
      await isLight('.cm-content', 'color'),
    ];
    expect(await look()).toEqual([true, false]);
    await page.emulateMedia({ colorScheme: 'dark' });
    expect(await look()).toEqual([false, true]);
  });

  test('works from a file, with no server', async () => {
    const { result } = await open({ url: new URL('index.html', DIST).href });
    expect(await result()).toContain('["Ada", "Tom"]');
  });

  test('is served by serve.js, on another port when its own is taken', async () => {
    const start = async () => {
      const child = spawn(process.execPath, [fileURLToPath(new URL('../serve.js', DIST))]);
      onTestFinished(() => child.kill());
      return /http:\/\/127\.0\.0\.1:\d+\//.exec(await once(child.stdout, 'data'))[0];
    };
    const [first, url] = [await start(), await start()];
    expect(url).not.toBe(first);
    expect(await (await open({ url })).result()).toContain('["Ada", "Tom"]');
    expect((await fetch(`${url}package.json`)).status).toBe(404);
  });
});

describe('a link', () => {
  test('holds any Unicode', async () => {
    const text = `${IMPORT}console.log(fn($ + ' 日本語 👩‍👧 é %20 #&+')('ß'));`;
    const { page, run } = await open({ permissions: ['clipboard-read', 'clipboard-write'] });
    await run(text);
    await page.click('#copy');
    await expect.poll(() => page.innerText('#copy')).toBe('Copied');
    const other = await open({ url: await page.evaluate(() => navigator.clipboard.readText()) });
    expect(await other.source()).toBe(text);
    expect(await other.result()).toBe('ß 日本語 👩‍👧 é %20 #&+');
  });

  test('holds half a surrogate pair, or nothing', async () => {
    const half = await open({ hash: fragmentOf('console.log(1); // \ud83d') });
    expect(await half.result()).toBe('1');
    const empty = await open({ hash: fragmentOf('') });
    expect(await empty.source()).toBe('');
    expect(await empty.result()).toContain('Nothing was printed');
  });

  test('that is damaged says so, and loses neither itself nor the source', async () => {
    const whole = fragmentOf('console.log("from the link");');
    const cut = whole.slice(0, -4);
    const { page, run, source, notice } = await open({ hash: cut });
    const hash = () => page.evaluate(() => location.hash);
    expect(await notice()).toMatch(/damaged.*An example is shown/);
    expect(await hash()).toBe(cut);

    await run('// mine');
    await expect.poll(notice).toBe('');
    const mine = await hash();
    await page.goBack();
    await expect.poll(notice).toMatch(/damaged.*Your source is unchanged/);
    expect([await hash(), await source()]).toEqual([cut, '// mine']);

    const changed = whole.slice(0, 30) + (whole[30] === 'A' ? 'B' : 'A') + whole.slice(31);
    for (const [bad, message] of [
      [changed, 'damaged'],
      ['#code=%%%', 'damaged'],
      ['#code=', 'damaged'],
      ['#other', 'damaged'],
      [fragmentOf(42), 'damaged'],
      [fragmentOf(' '.repeat(5_000_000)), 'at most 1 MB'],
    ]) {
      await page.evaluate(next => (location.hash = next), mine);
      await expect.poll(notice).toBe('');
      await page.evaluate(next => (location.hash = next), bad);
      await expect.poll(notice).toContain(message);
      expect(await source()).toBe('// mine');
    }
  });

  test('is not wiped by Undo, in a new tab or in the same one', async () => {
    const { page, source } = await open({ hash: fragmentOf('// first') });
    await page.getByLabel('Source').press('Control+z');
    expect(await source()).toBe('// first');

    await page.evaluate(next => (location.hash = next), fragmentOf('// second'));
    await expect.poll(source).toBe('// second');
    await page.keyboard.type('!');
    for (let count = 0; count < 2; count++) await page.keyboard.press('Control+z');
    expect(await source()).toBe('// second');
    await page.goBack();
    await expect.poll(source).toBe('// first');
  });

  test('that is behind the typing loses no key in a reload', async () => {
    const hash = fragmentOf('// old');
    const { page, selectAll, source } = await open({ hash });
    // With its timers off, the page never sees a pause in typing.
    await page.evaluate(() => (window.setTimeout = () => 0));
    await selectAll();
    await page.keyboard.type('// new');
    expect(new URL(page.url()).hash).toBe(hash);
    await page.reload();
    await expect.poll(source).toBe('// new');
    await expect.poll(() => new URL(page.url()).hash).not.toBe(hash);

    await page.goto('about:blank');
    await page.goto(origin + FOLDER + hash);
    await expect.poll(source).toBe('// old');
  });

  test('or Undo brings back what an example replaced', async () => {
    const { page, run, choose, source } = await open();
    await run('// mine');
    await choose('Nesting');
    await page.goBack();
    await expect.poll(source).toBe('// mine');
    await choose('JSX');
    await page.getByLabel('Source').press('Control+z');
    expect(await source()).toBe('// mine');
  });
});

describe('the sandbox', () => {
  test('prints values as text', async () => {
    const { page, paste } = await open();
    const html = '<img src=x onerror="document.title=1"><b>bold</b>';
    expect(await paste(`console.log('${html}'); throw '<i>no</i>';`)).toBe(
      `${html}\nUncaught "<i>no</i>"`,
    );
    expect(await page.locator('#result > * > *').count()).toBe(0);
    expect(
      await paste(`export const a: any = { 'b c': 1n, get g() { throw 1; } }; a.a = a; enum E { X }
console.log(a, new Map([[E.X, new Set([1])]]), [undefined, null, -0], Math.max, <>{1}</>);`),
    ).toBe(
      '{ "b c": 1n, g: [Getter], a: [Circular] } Map { 0 => Set { 1 } } [undefined, null, -0] [Function max] <>1</>',
    );
  });

  test('prints a failed assertion, and JSX children as React shows them', async () => {
    const { run } = await open();
    expect(await run('console.assert(false, <li>{0}{false}{null}{[true, undefined]}</li>);')).toBe(
      'Assertion failed: <li>0</li>',
    );
  });

  test('shows why a program ended, below any amount of output', async () => {
    const { run, status, showsLastLine } = await open();
    expect(await run('for (let i = 30; i--; ) console.log(i); throw 1;')).toMatch(/Uncaught 1$/);
    expect([await status(), await showsLastLine()]).toEqual(['Failed', true]);
    await run('for (;;) console.log(1);');
    expect([await status(), await showsLastLine()]).toEqual(['Stopped', true]);
    await run('console.error(1);');
    expect(await status()).toBe('Finished');
  });

  test('waits for timers, and gives the line of an error', async () => {
    const { run, paste } = await open();
    expect(await run(`${IMPORT}\nconsole.log(1);\n[null].map(fn($.a));`)).toMatch(
      /^1\nUncaught TypeError: .* \(line 4\)$/,
    );
    expect(
      await paste(`clearInterval(setInterval(() => {}, 1));
Promise.reject(new Error('rejected'));
setTimeout(() => { throw new Error('late'); }, 300);`),
    ).toBe('Uncaught Error: rejected (line 2)\nUncaught Error: late (line 3)');
  });

  test.each([
    'for (;;);',
    'setTimeout(async () => { for (;;) await 0; });',
    'setInterval(() => {}, 10);',
  ])('stops `%s`, while the page answers', async endless => {
    const { page, run } = await open();
    // The page's own timer writes this, so its thread was free.
    expect(await run(`console.log('before'); ${endless}`)).toBe(
      'before\nStopped at the time limit of 3 seconds.',
    );
    // Only the compiler's is left.
    await expect.poll(() => page.workers().length).toBe(1);
    expect(await run('console.log(2)')).toBe('2');
  });

  test('caps the output', async () => {
    const { run } = await open();
    const many = (await run('for (let i = 1; ; i++) console.log(i);')).split('\n');
    expect(many.slice(499)).toEqual(['500', expect.stringContaining('output limit')]);
    const long = (await run("console.log('x'.repeat(1e7));")).split('\n');
    expect(long).toEqual(['x'.repeat(50_000), expect.stringContaining('output limit')]);
  });

  test('has neither the page nor its storage', async () => {
    const { paste } = await open();
    expect(
      await paste(`console.log(origin, typeof document, typeof parent, typeof localStorage, typeof postMessage, typeof Worker);
try { indexedDB.open('a'); } catch (error) { console.log(error.name); }
try { await caches.open('a'); } catch { console.log('no caches'); }`),
    ).toBe(`null${' undefined'.repeat(5)}\nSecurityError\nno caches`);
  });

  test('reaches no server, and nor does the page', async () => {
    const { page, paste } = await open();
    const target = `${origin}/stray`;
    const attempts = [
      "fetch(url, { mode: 'no-cors' })",
      'import(url)',
      'importScripts(url)',
      "{ const request = new XMLHttpRequest(); request.open('GET', url, false); request.send(); }",
      "new Promise((_, reject) => (new WebSocket(url.replace('http', 'ws')).onerror = reject))",
      'new Promise((_, reject) => (new EventSource(url).onerror = reject))',
      "new FontFace('a', `url(${url})`).load()",
    ];
    const printed = await paste(`const url = '${target}';
for (const attempt of [${attempts.map(each => `() => ${each}`)}])
  try { await attempt(); console.log('reached'); } catch { console.log('refused'); }`);
    expect(printed.split('\n')).toEqual(attempts.map(() => 'refused'));
    await expect(page.evaluate(url => fetch(url), target)).rejects.toThrow('Failed to fetch');
    expect(strays).toEqual([]);

    // The server does record a request that gets through.
    await fetch(target);
    expect(strays).toEqual(['/stray']);
  });
});
