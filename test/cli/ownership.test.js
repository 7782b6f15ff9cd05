// `remove` takes out what is ours, and only that. What `init` left to the user is undone or listed.
import { describe, expect, test } from 'vitest';
import { apply, create, manifest, roundTrip, snapshot } from './set-up.js';

const IMPORT = "import fn from 'fn.macro/vite';\n";
const NUMBERED = [1, 2, 3, 4, 5, 6, 7, 8, 9, 'rest'].map(each => `$${each}`);
const readonly = names => names.map(name => `"${name}": "readonly"`).join(', ');

/** `«…»` is what must go, and nothing else may change. Gives what `remove` printed. */
async function expectRemoved(marked) {
  const map = change =>
    Object.fromEntries(Object.entries(marked).map(([name, text]) => [name, change(text)]));
  const project = create(map(text => text.replace(/[«»]/g, '')));
  const printed = await apply('remove', project);
  expect(snapshot(project)).toMatchObject(map(text => text.replace(/«[^]*?»/g, '')));
  return printed;
}

describe('names are resolved by scope', () => {
  test.for([
    'function wrap(fn = react) { return [fn(), other()]; }',
    'const wrap = (...fn) => [fn(), other()];',
    'const wrap = ({ a: fn = react }) => [fn(), other()];',
    'const wrap = ([, ...fn]) => [fn(), other()];',
    'try { a(); } catch (fn) { list.push(fn()); }',
    'for (const fn of all) { list.push(fn()); }',
    'function wrap() { list.push(fn()); if (a) { var fn; } }',
    'const wrap = class fn { a = [fn(), other()]; };',
    'class A { constructor(private fn: F) { list.push(fn()); } }',
    'const wrap = fn => fn.compose([fn.configs.recommended, { plugins: { fn } }]);',
  ])('%s', async own => {
    const printed = await expectRemoved({
      'vite.config.ts': `«${IMPORT}»${own}\nexport default { plugins: [a«, fn()»] };`,
    });
    expect(printed).not.toContain('by hand');
  });

  test.for([
    "let fn = require('fn.macro/vite');\nif (a) fn = react;\nmodule.exports = { plugins: [fn()] };",
    `${IMPORT}const [ours, own] = [fn(), react()];`,
    `${IMPORT}const own = [fn(), react()][1];`,
    `${IMPORT}export { fn };`,
    `${IMPORT}export type Plugin = ReturnType<typeof fn>;`,
    "import type { Options } from 'fn.macro/vite';\nexport const options: Options = {};",
  ])('what the rest of the file relies on stays, and is listed: %s', async text => {
    expect(await expectRemoved({ 'vite.config.ts': text })).toMatch(
      /by hand.*\n {2}vite\.config\.ts:1:/,
    );
  });
});

describe("ESLint's globals", () => {
  test.for([
    '{ "globals": { "$": "readonly" } }',
    '{ "globals": { "$": true, "jQuery": true } }',
    '{ "globals": { "jQuery": "readonly", "$": "readonly" }, "root": true }',
    '{ "globals": { "$1": "writable", "$": "readonly" } }',
    '{ "globals": { "$1": "readonly", "a": true, "$": "readonly" } }',
    '{ "globals": { "$2": "off" } }',
    '{ "globals": { "$rest": "off", "$1": "off", "$": "readonly" } }',
    '{ "overrides": [{ "files": ["a.js"], "globals": { "$": "readonly" } }] }',
  ])("the user's own stay: %s", text =>
    roundTrip({ 'package.json': manifest(), '.eslintrc.json': text }),
  );

  test.for([
    `{ "globals": { "a": true«, ${readonly(NUMBERED)}», "$": "writable" } }`,
    `{ "globals": { "a": true«, ${readonly(NUMBERED)}», "jQuery": "readonly", "$": "readonly" } }`,
  ])('so does one that was added later: %s', text => expectRemoved({ '.eslintrc.json': text }));

  test('a `$` that may be either stays, and is listed', async () => {
    const text = `{ "globals": { "$": "readonly"«, ${readonly(NUMBERED)}» } }`;
    expect(await expectRemoved({ '.eslintrc.json': text })).toMatch(/\.eslintrc\.json:1: .*"\$"/);
  });

  test('those in YAML are listed', async () => {
    const text = 'globals:\n  jQuery: readonly\n  $1: readonly\n  "$rest": readonly\n';
    const printed = await expectRemoved({ '.eslintrc.yml': text });
    expect(printed.match(/(?<=\.eslintrc\.yml:)\d+/g)).toEqual(['3', '4']);
  });
});

describe("Next's type check", () => {
  const withConfig = (build, value) => ({
    'package.json': `{ "scripts": { "build": "${build}" } }`,
    'tsconfig.json': '{}',
    'next.config.mjs': `export default { ...make()${value} };`,
  });

  test('the manual step, done as `init` words it, is undone', async () => {
    const { steps } = await roundTrip(withConfig('next build', ''));
    const [, value] = /ignoreBuildErrors` to `(.*?)`/.exec(steps);
    await expectRemoved(
      withConfig(
        '«next typegen && fn-macro check && »next build',
        `«, typescript: { ignoreBuildErrors: ${value} }»`,
      ),
    );
  });

  const OFF = ', typescript: { ignoreBuildErrors: true }';

  test('without our comment the setting is listed, and the build still checks types', async () => {
    const project = create(withConfig('next typegen && fn-macro check && next build', OFF));
    expect(await apply('remove', project)).toMatch(
      /next\.config\.mjs:1: .*ignoreBuildErrors: true/,
    );
    expect(project.read('package.json')).toContain('next typegen && tsc --noEmit && next build');
  });

  test("it is the user's own where nothing ran our check", async () => {
    expect(await expectRemoved(withConfig('next build', OFF))).not.toContain('ignoreBuildErrors');
  });
});

test('the half of a split Biome command that does not name us is listed', async () => {
  const printed = await expectRemoved({
    'package.json':
      '{ "scripts": {\n"a": "«fn-macro run »biome lint",\n"b": "biome check --linter-enabled=false" } }',
  });
  expect(printed).toContain('package.json:3:');
});

test('a script that only prints the hook keeps its text', async () => {
  const printed = await expectRemoved({
    'package.json': `{ "scripts": { "a": "echo 'use --import fn.macro/register here' && node« --import fn.macro/register» a.js" } }`,
  });
  expect(printed).toContain('package.json:1:');
});

test("a hook of the user's stays, though it did nothing", () =>
  roundTrip({
    'package.json': manifest({ next: '^15' }),
    'next.config.js': 'export default {\n  webpack: config => {\n    return config;\n  },\n};\n',
  }));

test('a preload stays, and is listed, while bunfig.toml names it in a form that cannot be edited', async () => {
  const printed = await expectRemoved({
    'bunfig.toml': 'test.preload = ["./plugin.js"]\n',
    'plugin.js': "import fn from 'fn.macro/bun';\n\nawait Bun.plugin(fn());\n",
  });
  expect(printed).toContain('plugin.js:1:');
});

test.for(['astro build', 'astro dev --root web', 'nuxi build', 'vite build web', 'next build web'])(
  'the config that `init` created for `%s` goes',
  async build => {
    const { changed } = await roundTrip({
      'package.json': manifest(['vue'], { scripts: { build } }),
      'web/a.js': '',
    });
    expect(changed).toEqual([expect.stringMatching(/\.config\.m?js$/)]);
  },
);
