// Only the command is bundled. Node takes some 30 ms longer to load it as separate modules.
// Rolldown's own command would print a summary into the output of `npm pack`.
import { readFileSync } from 'node:fs';
import { build } from 'rolldown';

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

await build({
  input: 'src/cli/main.ts',
  platform: 'node',
  external: id => id.split('/')[0] in dependencies,
  output: { dir: 'dist/cli', cleanDir: true },
});
