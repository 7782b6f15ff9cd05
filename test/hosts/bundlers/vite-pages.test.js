import { describe, expect, test } from 'vitest';
import { recipe } from '../../support/docs.js';
import { succeeds } from '../../support/project.js';
import { CLI, createProject, installed, NODE_24 } from '../support.js';

const IMPORT = "import fn from 'fn.macro';";

describe('Astro', () => {
  function build(page) {
    const project = createProject({
      'astro.config.js': recipe('Astro')['astro.config.js'].replace(
        'vite: {',
        "cacheDir: '.cache', vite: { cacheDir: '.cache',",
      ),
      'src/pages/index.astro': page,
    });
    const env = { ASTRO_TELEMETRY_DISABLED: '1' };
    return {
      project,
      ...project.run(NODE_24, [installed('astro/bin/astro.mjs'), 'build'], { env }),
    };
  }

  test('calls work in the frontmatter, the template and a script', () => {
    const { project, ...run } = build(`---
${IMPORT}
const all: number[] = [1, 2].map(fn($ * 2));
---
<ul>{all.map(fn(<li>{$}<br></li>))}</ul>
<script>${IMPORT} console.log([7].map(fn($ * 3)));</script>
<style>/* 'fn.macro' */ ul { color: red }</style>`);
    succeeds(run);
    const html = project.read('dist/index.html').replace(/ data-astro-cid-\w+/g, '');
    expect(html).toContain('<ul><li>2<br></li><li>4<br></li></ul>');
    expect(html).toMatch(/\[7\]\.map\(\w+=>\w+\*3\)/);
  });

  test.for([
    [`---\n${IMPORT}\n\nconst a = fn($ + $2);\n---\n`, '4:18'],
    [`---\n${IMPORT}\n---\n<p>\n  {[1].map(fn($ + $2))}</p>`, '5:19'],
  ])('a mistake is shown at its place', ([page, place]) => {
    const { status, output } = build(page);
    expect(output).toContain(`index.astro:${place}: \`$2\` cannot be mixed`);
    expect(status).toBe(1);
  });
});

describe('MDX', () => {
  const PAGE = `${IMPORT}\nexport const all = [1, 2].map(fn($ * 2));\n\n# Title\n\n{all.map(fn(<b key={$}>{$}</b>))}\n`;
  function build(plugins, page = PAGE) {
    const project = createProject({
      'vite.config.js': `import mdx from '@mdx-js/rollup'; import fn from 'fn.macro/vite';
        export default { cacheDir: '.cache', plugins: [${plugins}] };`,
      'page.mdx': page,
      'main.js': `import { renderToStaticMarkup } from 'react-dom/server'; import Page from './page.mdx';
        console.log(renderToStaticMarkup(Page({})));`,
      'dev.js': `import { createServer } from 'vite';
        const server = await createServer({ server: { middlewareMode: true, ws: false } });
        await server.ssrLoadModule('/main.js').finally(() => server.close());`,
    });
    return { project, ...project.node(installed('vite/bin/vite.js'), 'build', '--ssr', 'main.js') };
  }

  test.for([
    'fn(), mdx()',
    'mdx(), fn()',
    "{ ...mdx(), enforce: 'pre' }, { ...fn({ include: '*.mdx' }) }",
  ])('builds and serves with %s', plugins => {
    const { project, ...run } = build(plugins);
    succeeds(run);
    for (const script of ['dist/main.js', 'dev.js'])
      expect(succeeds(project.node(script))).toBe('<h1>Title</h1>\n<b>2</b><b>4</b>\n');
  });

  test('a mistake is shown at its place, and `expand` names the page', () => {
    const { project, output } = build('mdx(), fn()', PAGE.replace('$ * 2', '$ * $2'));
    expect(output).toContain('page.mdx:2:38: `$2` cannot be mixed');
    expect(project.node(CLI, 'expand', '--write', 'page.mdx').output).toMatch(
      /page\.mdx:1:\d+: .*arrows by hand/,
    );
  });
});
