// What `init` writes for tools that no starter has, run by the tools themselves.
import { delimiter, dirname } from 'node:path';
import { expect, test } from 'vitest';
import { EXTENSION, create } from '../../cli/set-up.js';
import { recipe } from '../../support/docs.js';
import { succeeds } from '../../support/project.js';
import { NODE } from '../runtimes/awkward.js';
import { BUN, CLI, createTypedProject, installed, tsconfig } from '../support.js';

const IMPORT = "import fn from 'fn.macro';";
const PRINTS = `${IMPORT}\nconsole.log(String([1, 2].map(fn($ * 21))));\n`;

/** Runs `init`, and gives a function that runs a script. */
function setUp(manifest, files, node = process.execPath) {
  const project = createTypedProject('6.0', {
    'package.json': { type: 'module', devDependencies: { 'fn.macro': '*' }, ...manifest },
    ...files,
  });
  const env = {
    PATH: [dirname(node), dirname(BUN), process.env.PATH].join(delimiter),
    NUXT_TELEMETRY_DISABLED: '1',
    DO_NOT_TRACK: '1',
  };
  expect(succeeds(project.run(node, [CLI, 'init', '--yes'], { env }))).not.toMatch(
    /by hand|not know/,
  );
  return { project, script: name => project.run('npm', ['run', '--silent', name], { env }) };
}

test.for([
  ['module', 'node main.js'],
  ['module', 'tsx main.ts'],
  ['commonjs', 'tsx main.ts'],
  ['commonjs', 'ts-node main.ts'],
  ['commonjs', 'node -r ts-node/register main.ts'],
  ['module', 'mocha main.js'],
  ['module', 'jiti main.ts'],
  ['module', 'bun main.ts'],
  ['module', 'bun test ./main.ts'],
  ['module', 'node build.js && node dist/main.js'],
])('in a %s package, `%s` runs the calls', ([type, command]) => {
  const { script } = setUp(
    { type, scripts: { go: command } },
    {
      [command.includes('main.ts') ? 'main.ts' : 'main.js']: PRINTS,
      'tsconfig.json': tsconfig({}, { files: ['main.ts'] }),
      'build.js':
        "import { build } from 'esbuild';\nawait build({ entryPoints: ['main.js'], outdir: 'dist' });\n",
    },
  );
  expect(succeeds(script('go'))).toContain('21,42');
});

test("Mocha runs ES modules on the machine's own Node, which may be too old for the hook", () => {
  const { script } = setUp(
    { scripts: { go: 'mocha test.js' }, devDependencies: { 'fn.macro': '*', mocha: '^12' } },
    { 'main.js': PRINTS, 'test.js': "import './main.js';" },
    NODE,
  );
  expect(succeeds(script('go'))).toContain('21,42');
});

test("the page that Bun's dev server sends has arrows", () => {
  const { script } = setUp(
    { scripts: { go: 'bun server.ts' } },
    {
      'main.ts': PRINTS,
      'index.html': '<script type="module" src="./main.ts"></script>',
      'server.ts': `import page from './index.html';
        const { url } = Bun.serve({ hostname: '127.0.0.1', port: 0, development: true, routes: { '/': page } });
        const [, path] = /src="(.*?)"/.exec(await (await fetch(url)).text());
        console.log(await (await fetch(new URL(path, url))).text());
        process.exit();`,
    },
  );
  expect(succeeds(script('go'))).toContain('($) => $ * 21');
});

test("Vitest's type check has exact types", () => {
  const source = `${IMPORT}\nimport { expectTypeOf, test } from 'vitest';
test('names', () => { expectTypeOf([{ name: '' }].map(fn($.name))).toEqualTypeOf<string[]>(); });`;
  const { project, script } = setUp(
    { scripts: { go: 'vitest run --typecheck' } },
    {
      'vitest.config.js': 'export default {};',
      'a.test-d.ts': source,
      'tsconfig.json': tsconfig({}, { include: ['*.ts'] }),
    },
  );
  succeeds(script('go'));
  project.write('a.test-d.ts', source.replace('$.name', '$.nmae'));
  expect(script('go')).toMatchObject({
    status: 1,
    output: expect.stringMatching(/nmae[^]*a\.test-d\.ts:3/),
  });
});

test("Nuxt's generated tsconfig names the editor's plugins", () => {
  const { 'nuxt.config.ts': config } = recipe('Nuxt');
  const { project, script } = setUp(
    { scripts: { go: 'nuxt prepare' } },
    { 'nuxt.config.ts': config },
  );
  succeeds(script('go'));
  expect(JSON.parse(project.read('.nuxt/tsconfig.app.json'))).toMatchObject({
    compilerOptions: { plugins: [{ name: 'fn.macro/typescript' }] },
    vueCompilerOptions: { plugins: expect.arrayContaining(['fn.macro/vue']) },
  });
});

test.for([
  ['oxfmt', '--check'],
  ['biome', 'check', '--indent-style=space', '--vcs-enabled=false'],
])("VS Code's extension passes %s", ([tool, ...args]) => {
  const project = create({ 'tsconfig.json': {} });
  succeeds(project.node(CLI, 'init', '--yes'));
  succeeds(project.run(installed(`.bin/${tool}`), [...args, EXTENSION]));
});
