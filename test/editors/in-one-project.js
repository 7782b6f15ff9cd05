import { rmSync } from 'node:fs';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { documentOf, FILES, HEAD, start } from './project.js';

/** Declares the tests of each editor feature, against one real server. */
export function testFeatures(version, createTypedProject) {
  let project, editor;
  let text = '';
  beforeAll(async () => {
    project = createTypedProject(version, FILES);
    editor = await start(version, project);
    await editor.open('open.ts', text);
  });
  afterAll(async () => {
    editor.stop();
    await editor.exited;
    expect(editor.log().match(/fn\.macro: .*/g)).toBeNull();
  });

  /** Replaces the open file's text, and gives the place of its `|`. */
  async function type(marked) {
    const end = documentOf(text).positionAt(text.length);
    text = marked.replace('|', '');
    await editor.change({
      file: 'open.ts',
      range: { start: { line: 0, character: 0 }, end },
      newText: text,
    });
    return { file: 'open.ts', ...documentOf(text).positionAt(marked.indexOf('|')) };
  }
  const contentOf = file => documentOf(file === 'open.ts' ? text : project.read(file));
  const textAt = ({ file, range }) => contentOf(file).getText(range);
  const applied = (edits, file = 'open.ts') =>
    TextDocument.applyEdits(
      contentOf(file),
      edits.filter(edit => edit.file === file),
    );
  const problems = async () =>
    (await editor.diagnostics('open.ts')).map(each => [each.code, textAt(each)]);

  test('adding and removing the import take effect at once', async () => {
    const body = "import { users } from './users.js';\nusers.map(fn(|$.age));";
    expect(await editor.hover(await type(body))).toContain('$: any');
    expect(await editor.hover(await type(`import fn from 'fn.macro';\n${body}`))).toContain(
      '(parameter) $: User',
    );
    expect(await editor.hover(await type(body))).toContain('$: any');
  });

  test.for([
    ["['é😀', users.map(fn($.age + $|2))]", '$2: number'],
    ['users.map(fn([$.age].map(fn($|))))', '$: number'],
    ['users.map(f|n($.age))', 'fn'],
    ['const r|esult = users.map(fn($.name))', 'result: string[]'],
  ])('hover in %s', async ([line, shown]) => {
    expect(await editor.hover(await type(HEAD + line))).toContain(shown);
  });

  test('a file without the macro sees exact types from a closed one', async () => {
    expect(await editor.hover(await type("import { ages } from './closed.js';\n|ages;"))).toContain(
      'number[]',
    );
  });

  test.for([
    'users.map(fn($.|))',
    'users.map(fn($.|',
    'users.map(fn($.|)',
    'users.map(fn($.n|',
    'users.map(fn($?.|));',
    'function f() {\n  return users.map(fn($.|\n}\nconst after = 1;',
    'users.map(fn($.|\nconst after = users.map(fn($.age));',
    'users.map(fn({ a: [$.| ))',
    'users.map(fn(`${$.|}`))',
    "users.reduce(fn.call('+', $1, $2.|), 0)",
    "users.filter(fn.call('>', $.|))",
    'import { helper }\nusers.map(fn($.|))',
    'const = ;\nlet a = "open\n}\nusers.map(fn($.|))',
  ])('completion in %j', async line => {
    expect((await editor.complete(await type(HEAD + line))).sort()).toEqual(['age', 'name']);
  });

  test('completion in a call can add an import', async () => {
    const edits = await editor.autoImport(
      await type(`${HEAD}users.map(fn($.age + helpe|));`),
      'helper',
    );
    expect(applied(edits)).toBe(text.replace('{ users }', '{ helper, users }'));
  });

  test("diagnostics are the arrow's and the macro's, at the user's tokens", async () => {
    await type(
      `${HEAD}users.map(fn($3, 'é😀', $2.nope));\nusers.map(fn($ && $2));\nusers.at(fn(1));\nusers.map(fn({ a: fn($) }));`,
    );
    expect((await problems()).sort()).toEqual([
      [2339, 'nope'],
      [2345, 'fn(1)'],
      [7006, '$'],
      [990000, '$2'],
    ]);
  });

  test.for([
    ['export const f = () => users.map(fn(await $.age));', [[990000, 'await $.age']]],
    ['users.map(fn($.age ?? $.age && 2));', [[5076, '$.age && 2']]],
  ])('a mistake is reported once: %s', async ([line, expected]) => {
    await type(HEAD + line);
    expect(await problems()).toEqual(expected);
  });

  test.for([
    ['users.map(fn($.age));\nusers[0].name.at(|\n', 'index'],
    ['users.map(fn($.name.at(|', 'index'],
    ['users.map(fn.call(Math.pow, $.age, |));', 'y: number'],
  ])('signature help in %j', async ([line, shown]) => {
    expect(JSON.stringify(await editor.signatures(await type(HEAD + line)))).toContain(shown);
  });

  test('a use of a placeholder is one reference', async () => {
    const found = await editor.references(await type(`${HEAD}users.map(fn($.age + |$.age));`));
    expect(found.map(textAt)).toEqual(['$', '$']);
  });

  test('definitions', async () => {
    const definition = async line =>
      (await editor.definition(await type(HEAD + line))).map(each => [each.file, textAt(each)]);
    expect(await definition('users.map(fn($.a|ge));')).toEqual([['users.ts', 'age']]);
    expect(await definition('users.map(fn($.age + |$.age));')).toEqual([['open.ts', '$']]);
    expect(await definition("import { ages } from './closed.js';\nag|es;")).toEqual([
      ['closed.ts', 'ages'],
    ]);
  });

  test('references and rename reach open and closed files', async () => {
    const place = await type(`${HEAD}users.map(fn($2 + $1.a|ge));`);
    const found = (await editor.references(place)).map(each => `${each.file} ${textAt(each)}`);
    expect(found.sort()).toEqual(['closed.ts age', 'open.ts age', 'users.ts age']);

    const edits = await editor.rename(place, 'years');
    for (const file of ['open.ts', 'closed.ts', 'users.ts']) {
      expect(applied(edits, file)).toBe(
        contentOf(file)
          .getText()
          .replace(/\bage\b/, 'years'),
      );
    }
  });

  test('renaming an import renames its uses', async () => {
    const source = (macro, it) =>
      `import ${macro}, { $ as ${it} } from 'fn.macro';\n[1].map(${macro.replace('|', '')}(${it.replace('|', '')} + 1));`;
    expect(applied(await editor.rename(await type(source('f|n', 'it')), 'f'))).toBe(
      source('f', 'it'),
    );
    expect(applied(await editor.rename(await type(source('fn', 'i|t')), 'x'))).toBe(
      source('fn', 'x'),
    );
  });

  const IMPORT = "import fn from 'fn.macro';\n";
  const USERS = HEAD.replace(IMPORT, '');

  test.for([
    ['users.map(f|n($.age));', 'users.map(user => user.age);', USERS],
    ['users.map(fn({ a: $|2 })), fn(1);', 'users.map((_, index) => ({ a: index })), fn(1);'],
    [
      "users.map(fn.call('*', $.age + 1, |2)), fn(1);",
      'users.map(user => (user.age + 1) * 2), fn(1);',
    ],
    ['users.map(fn([$.age].map(fn($| + 1))));', 'users.map(fn([$.age].map(item => item + 1)));'],
    ['users.map(fn([$|].map(fn($.age))));', 'users.map(user => [user].map(fn($.age)));'],
  ])('a call grows into an arrow: %s', async ([before, after, head = HEAD]) => {
    const { edits, rename } = await editor.refactor(
      await type(HEAD + before),
      'Convert to arrow function',
    );
    expect(applied(edits)).toBe(head + after);
    // Only tsserver's protocol can start a rename after a refactoring.
    if (!version.startsWith('7')) {
      expect((head + after).split('\n')[rename.line].slice(rename.character)).toMatch(
        /^(?:user|index\)|item) =>/,
      );
    }
  });

  test('the conversion to an arrow is not offered outside a call', async () => {
    const outside = await type(`${HEAD}us|ers.map(fn(1));`);
    expect(await editor.refactor(outside, 'Convert to arrow function')).toBeUndefined();
  });

  if (version.startsWith('7')) {
    test('renaming a placeholder writes the arrow, unless the name is taken', async () => {
      const place = await type(`${HEAD}users.map(fn({ $, n: |$.age + users.length }));`);
      expect(applied(await editor.rename(place, 'user'))).toBe(
        `${USERS}users.map(user => ({ $: user, n: user.age + users.length }));`,
      );
      await expect(editor.rename(place, 'users')).rejects.toThrow('already means something else');
    });
  } else {
    test('renaming a placeholder names the refactoring', async () => {
      const place = await type(`${HEAD}users.map(fn(|$));`);
      await expect(editor.rename(place, 'user')).rejects.toThrow('"Convert to arrow function"');
    });
  }

  test('a placeholder shows its type, once a call', async () => {
    await type(`${HEAD}users.map(fn($.age + $.age)).sort(fn(Math.abs($2)));`);
    const hints = await editor.hints('open.ts', text);
    const edits = hints.map(({ position, label }) => ({
      file: 'open.ts',
      range: { start: position, end: position },
      newText: `«${label}»`,
    }));
    expect(applied(edits)).toBe(
      `${HEAD}users.map(«callbackfn:»fn($«: User».age + $.age)).sort(«compareFn:»fn(Math.abs(«x:»$2«: number»)));`,
    );
  });

  test.for(['users.map(fn(|));', 'users.map(fn( | ));', 'users.map(fn(|', 'users.map(fn(\n|\n));'])(
    'completion in the empty %j',
    async line => {
      expect(await editor.complete(await type(HEAD + line))).toEqual(
        expect.arrayContaining(['users', '$']),
      );
    },
  );

  test('outline, folding and colours', async () => {
    await type(
      `${HEAD}export function names() {\n  return users.map(fn($2 + $1.name));\n}\nexport const last = 1;`,
    );
    expect(await editor.outline('open.ts')).toEqual(expect.arrayContaining(['names', 'last']));
    expect(await editor.folding('open.ts')).toContain(2);
    const tokens = await editor.tokens('open.ts', text);
    expect(tokens.slice(tokens.indexOf('names'))).toEqual([
      'names',
      'users',
      'map',
      '$2',
      '$1',
      'name',
      'last',
    ]);
  });

  test('formatting keeps the calls', async () => {
    await type(`${HEAD}users.map( fn( $.age+1 ) ) ;\nusers.map(fn.call( '+',$2,1));\n`);
    expect(applied(await editor.format('open.ts'))).toBe(
      `${HEAD}users.map(fn($.age + 1));\nusers.map(fn.call('+', $2, 1));\n`,
    );
  });

  test('organizing imports keeps those that calls use', async () => {
    await type(
      "import { users, helper } from './users.js';\nimport fn, { $2, $ } from 'fn.macro';\nusers.map(fn($));\n",
    );
    expect(applied(await editor.organizeImports('open.ts'))).toBe(
      "import fn, { $ } from 'fn.macro';\nimport { users } from './users.js';\nusers.map(fn($));\n",
    );
  });

  test.for(['`open', '/* open'])('the import is still in use above %s', async rest => {
    await type(`${HEAD}users.map(fn($.age));\n${rest}`);
    expect((await problems()).map(([code]) => code)).not.toContain(6133);
    expect(applied(await editor.organizeImports('open.ts'))).toBe(text);
  });

  test('fixes work inside a call, and none damages one', async () => {
    const fixed = async line => {
      await type(HEAD + line);
      const fixes = await Promise.all((await editor.diagnostics('open.ts')).map(editor.fixes));
      return fixes.flat().map(edits => applied(edits));
    };
    expect(await fixed('users.map(fn($.age + helper));')).toContain(
      text.replace('{ users }', '{ helper, users }'),
    );
    for (const result of await fixed('export const f = fn($ * users.length);'))
      expect(result).toContain('fn($ * users.length)');
  });

  test('a closed file is read from disk again, and new files are found', async () => {
    project.write('later.ts', `${HEAD}export const a = users.map(fn($.age));`);
    onTestFinished(() => rmSync(project.path('later.ts')));
    await editor.open('later.ts', HEAD);
    await editor.close('later.ts');
    expect(await editor.hover(await type("import { a } from './later.js';\n|a;"))).toContain(
      'number[]',
    );
  });
}
