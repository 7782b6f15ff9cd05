// Driven by the declarations, so a new tool is covered without a new case.
import { extname } from 'node:path';
import { describe, expect, test } from 'vitest';
import { listUsages } from '../../src/setup/tools/index.ts';
import { manifest, roundTrip } from './set-up.js';

/** A config with a setting of the user's, in the format that its name asks for. */
const configText = name =>
  ({ '.json': '{ "a": 1 }\n', '.toml': 'a = 1\n' })[extname(name)] ?? 'export default { a: 1 };\n';

const usages = listUsages().map(usage => [usage.name, usage.commands.at(-1) ?? 'no script', usage]);

describe.for(usages)('%s, with %s', ([, , { name, commands, when, config, edits, setUp }]) => {
  const command = commands.at(-1);
  const [configName] = config?.names ?? [];
  const packageName = (command ?? configName ?? name.toLowerCase()).split(/[ .]/)[0];
  const scripts = command ? { a: `${command} src/a.js` } : {};
  const files = { 'package.json': manifest([packageName], { scripts }), 'src/a.js': '' };

  test('`init` knows it, and `remove` restores a project with no config', async () => {
    const { changed, steps } = await roundTrip(files);
    // With a `when` that does not hold, the command is another usage's.
    if (when) return;
    expect(steps).not.toContain('does not know');
    if (command && edits.length > 0)
      expect(changed.join() + steps).toMatch(/^(?!Left.*\n.*No script)./);
    else if (!setUp) expect(changed).toEqual([]);
  });

  if (configName && edits.length > 0)
    test(`\`init\` sets it up with ${configName}, and \`remove\` restores that`, async () => {
      const { changed, steps } = await roundTrip({
        ...files,
        [configName]: configText(configName),
      });
      expect(changed.length > 0 || steps.includes(configName)).toBe(true);
    });
});
