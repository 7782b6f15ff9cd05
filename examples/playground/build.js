import { createHash } from 'node:crypto';
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';

const PREFIX = 'script:';

const here = path => fileURLToPath(new URL(path, import.meta.url));

/**
 * `import text from 'script:./worker.ts'` gives that file's bundle. A worker made from text starts
 * anywhere, also in a sandbox or on a `file:` page, and keeps its page's Content-Security-Policy.
 */
const scriptAsText = {
  name: 'script-as-text',
  resolveId: (id, importer) =>
    id.startsWith(PREFIX) ? PREFIX + join(dirname(importer), id.slice(PREFIX.length)) : null,
  load: async id =>
    id.startsWith(PREFIX)
      ? { code: await bundle(id.slice(PREFIX.length)), moduleType: 'text' }
      : null,
};

async function bundle(input) {
  const { output } = await build({
    input,
    plugins: [scriptAsText],
    platform: 'browser',
    checks: { pluginTimings: false },
    write: false,
    output: { format: 'iife', minify: true },
  });
  return output[0].code;
}

const page = await bundle(here('src/main.ts'));

// The sandbox may load nothing, so its script is in its page, and allowed by its hash.
const frame = await bundle(here('src/sandbox/frame.ts'));
const sandbox = readFileSync(here('src/sandbox/sandbox.html'), 'utf8')
  .replace('SCRIPT_HASH', createHash('sha256').update(frame).digest('base64'))
  .replace('<script></script>', () => `<script>${frame}</script>`);

rmSync(here('dist'), { recursive: true, force: true });
mkdirSync(here('dist'));
writeFileSync(here('dist/page.js'), page);
writeFileSync(here('dist/sandbox.html'), sandbox);
for (const name of ['index.html', 'style.css'])
  copyFileSync(here(`src/${name}`), here(`dist/${name}`));
