// Node takes some 20 to 30 ms longer to load the command or a plugin as separate modules.
// Rolldown's own command would print a summary into the output of `npm pack`.
import { readFileSync } from 'node:fs';
import { build } from 'rolldown';

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const options = { platform: 'node', external: id => id.split('/')[0] in dependencies };

await build({ ...options, input: 'src/cli/main.ts', output: { dir: 'dist/cli', cleanDir: true } });
await build({ ...options, input: 'src/bundlers/vite.ts', output: { dir: 'dist/bundlers' } });
